// The driver's calls that queue work on a stream, and those that wait for it.
#include <chrono>

#include "calls.h"

using namespace standin;

namespace {

// A driver's queue is finite too, and a call that finds it full waits.
constexpr size_t QUEUE = 1024;
constexpr size_t LARGEST_COPY_WHILE_COUNTING = 1 << 20;

CUresult enqueue(CUstream stream, std::function<CUresult()> work) {
  return inContext([&](CUctx_st& context) {
    if (!stream || stream->context != &context) {
      return refuse(CUDA_ERROR_INVALID_HANDLE,
                    "the stream is the default one, or another context's");
    }
    stream->pending.push_back(std::move(work));
    return stream->pending.size() > QUEUE ? drain(*stream, stream->done + 1) : CUDA_SUCCESS;
  });
}

// Queues work on a range of the device's memory, which must still be there when its turn comes.
template <class Work>
CUresult onRange(CUstream stream, CUdeviceptr address, size_t bytes, Work work) {
  return inContext([&](CUctx_st& context) {
    if (!context.heap.holds(address, bytes)) {
      return refuse(CUDA_ERROR_INVALID_VALUE, "a range lies outside this device's allocations");
    }
    return enqueue(stream, [=, &context] {
      if (!context.heap.holds(address, bytes)) {
        return refuse(CUDA_ERROR_ILLEGAL_ADDRESS, "memory was freed before its work was done");
      }
      if (machine.skip.empty() || bytes <= LARGEST_COPY_WHILE_COUNTING) {
        work(reinterpret_cast<void*>(address));
      }
      return CUDA_SUCCESS;
    });
  });
}

template <class Copy>
CUresult transfer(CUstream stream, const void* host, CUdeviceptr address, size_t bytes,
                  long long& count, Copy copy) {
  const Guard guard(machine.lock);
  if (!machine.pinned.holds(reinterpret_cast<uintptr_t>(host), bytes)) {
    return refuse(CUDA_ERROR_INVALID_VALUE, "a copy's host memory is not page-locked");
  }
  count += bytes;
  return onRange(stream, address, bytes, copy);
}

bool pointsToAnotherDevice(const std::vector<uint64_t>& words, const CUctx_st& context) {
  for (const CUctx_st& other : machine.devices) {
    for (uint64_t word : words) {
      if (&other != &context && other.heap.holds(word, 1)) {
        return true;
      }
    }
  }
  return false;
}

CUresult run(const CUfunc_st& function, long long number, unsigned blocks, unsigned threads,
             Order order, const std::vector<uint64_t>& words) {
  if (number == machine.faultAt && (machine.fault == "timeout" || machine.fault == "address")) {
    return machine.fault == "timeout" ? CUDA_ERROR_LAUNCH_TIMEOUT : CUDA_ERROR_ILLEGAL_ADDRESS;
  }
  if (pointsToAnotherDevice(words, *function.context)) {
    return refuse(CUDA_ERROR_ILLEGAL_ADDRESS, function.name + " got another device's memory");
  }
  if (function.skipped) {
    return CUDA_SUCCESS;
  }
  if (const char* fault =
          runGrid(blocks, threads, order, [&] { function.kernel.run(words.data()); })) {
    return refuse(CUDA_ERROR_LAUNCH_FAILED, function.name + ": " + fault);
  }
  return function.context->heap.guardsAreIntact()
             ? CUDA_SUCCESS
             : refuse(CUDA_ERROR_ILLEGAL_ADDRESS, function.name + " wrote outside an allocation");
}

}  // namespace

CUresult cuStreamCreate(CUstream* stream, unsigned) {
  return inContext([&](CUctx_st& context) {
    context.streams.push_back({&context, {}});
    return answer(stream, &context.streams.back());
  });
}

CUresult cuStreamSynchronize(CUstream stream) {
  return inContext([&](CUctx_st&) {
    machine.counts.waits++;
    return drain(*stream);
  });
}

CUresult cuEventCreate(CUevent* event, unsigned) {
  return inContext(
      [&](CUctx_st& context) { return answer(event, &context.events.emplace_back()); });
}

CUresult cuEventRecord(CUevent event, CUstream stream) {
  const Guard guard(machine.lock);
  const CUresult status = enqueue(stream, [=] {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return answer(&event->milliseconds, std::chrono::duration<double, std::milli>(now).count());
  });
  if (status == CUDA_SUCCESS) {
    event->stream = stream;
    event->position = stream->done + stream->pending.size();
  }
  return status;
}

CUresult cuEventSynchronize(CUevent event) {
  return inContext([&](CUctx_st&) {
    machine.counts.waits++;
    return event->stream ? drain(*event->stream, event->position) : CUDA_SUCCESS;
  });
}

// CUDA 13 gave this call another symbol, and JCuda uses the first.
#undef cuEventElapsedTime
extern "C" CUresult cuEventElapsedTime(float* milliseconds, CUevent start, CUevent end) {
  return inContext([&](CUctx_st&) {
    if (!end->stream || end->stream->done < end->position) {
      return refuse(CUDA_ERROR_NOT_READY, "the event has not happened");
    }
    return answer(milliseconds, end->milliseconds - start->milliseconds);
  });
}

CUresult cuMemsetD8Async(CUdeviceptr address, unsigned char value, size_t bytes, CUstream stream) {
  return onRange(stream, address, bytes, [=](void* memory) { std::memset(memory, value, bytes); });
}

CUresult cuMemcpyHtoDAsync(CUdeviceptr target, const void* source, size_t bytes, CUstream stream) {
  return transfer(stream, source, target, bytes, machine.counts.bytesUploaded,
                  [=](void* memory) { std::memcpy(memory, source, bytes); });
}

CUresult cuMemcpyDtoHAsync(void* target, CUdeviceptr source, size_t bytes, CUstream stream) {
  return transfer(stream, target, source, bytes, machine.counts.bytesDownloaded,
                  [=](void* memory) { std::memcpy(target, memory, bytes); });
}

CUresult cuLaunchHostFunc(CUstream stream, CUhostFn function, void* data) {
  return enqueue(stream, [=] {
    function(data);
    return CUDA_SUCCESS;
  });
}

CUresult cuLaunchKernel(CUfunction function, unsigned gridX, unsigned gridY, unsigned gridZ,
                        unsigned blockX, unsigned blockY, unsigned blockZ, unsigned sharedBytes,
                        CUstream stream, void** parameters, void** extra) {
  return inContext([&](CUctx_st& context) {
    if (!function || function->context != &context) {
      return refuse(CUDA_ERROR_INVALID_HANDLE, "the kernel belongs to another context");
    }
    const CompiledKernel& kernel = function->kernel;
    if (gridX == 0 || gridX > INT32_MAX || blockX == 0 ||
        blockX > std::min(kernel.maxThreads, MAX_THREADS) || !parameters) {
      return refuse(CUDA_ERROR_INVALID_VALUE, function->name + " is launched past the limits");
    }
    if (gridY != 1 || gridZ != 1 || blockY != 1 || blockZ != 1 || sharedBytes || extra) {
      return refuse(CUDA_ERROR_NOT_SUPPORTED, "only plain one-dimensional launches are supported");
    }
    std::vector<uint64_t> words(kernel.argumentBytes / sizeof(uint64_t));
    std::memcpy(words.data(), parameters[0], kernel.argumentBytes);
    const long long number = ++machine.counts.launches;
    const Order order = machine.order.value_or(Order(number % 3));
    machine.counts.blocks += gridX;
    if (machine.log) {
      std::fprintf(machine.log, "%s %u\n", function->name.c_str(), gridX);
      std::fflush(machine.log);
    }
    return enqueue(stream, [=] { return run(*function, number, gridX, blockX, order, words); });
  });
}
