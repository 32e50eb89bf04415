// What the driver's calls have in common. They refuse whatever a driver may refuse, and say why on
// standard error.
#pragma once

#include "machine.h"

namespace standin {

inline CUresult refuse(CUresult code, const std::string& reason) {
  std::fprintf(stderr, "stand-in driver: %s\n", reason.c_str());
  return code;
}

template <class Call>
CUresult initialised(Call call) {
  const Guard guard(machine.lock);
  return machine.initialised ? call() : refuse(CUDA_ERROR_NOT_INITIALIZED, "no cuInit yet");
}

template <class Call>
CUresult inContext(Call call) {
  return initialised([&] {
    if (contextStack.empty() || contextStack.back()->references == 0) {
      return refuse(CUDA_ERROR_INVALID_CONTEXT, "no context is current");
    }
    CUctx_st& context = *contextStack.back();
    return context.sticky != CUDA_SUCCESS ? context.sticky : call(context);
  });
}

template <class T, class Value>
CUresult answer(T* out, Value value) {
  *out = value;
  return CUDA_SUCCESS;
}

// Does a stream's work up to a position, or all of it.
inline CUresult drain(CUstream_st& stream, long long position = INT64_MAX) {
  for (; stream.done < position && !stream.pending.empty(); stream.done++) {
    if (stream.context->sticky == CUDA_SUCCESS) {
      stream.context->sticky = stream.pending.front()();
    }
    stream.pending.pop_front();
  }
  return stream.context->sticky;
}

}  // namespace standin
