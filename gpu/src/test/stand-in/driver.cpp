// The driver's calls for devices, contexts and memory, with the signatures of cuda.h.
#include "calls.h"

using namespace standin;

namespace {

template <class Call>
CUresult onDevice(CUdevice device, Call call) {
  return initialised([&] {
    if (device < 0 || size_t(device) >= machine.devices.size()) {
      return refuse(CUDA_ERROR_INVALID_DEVICE, "no such device");
    }
    return call(machine.devices[device]);
  });
}

}  // namespace

CUresult cuInit(unsigned flags) {
  const Guard guard(machine.lock);
  if (flags != 0) {
    return refuse(CUDA_ERROR_INVALID_VALUE, "cuInit takes no flags");
  }
  machine.initialised = !machine.devices.empty();
  return machine.initialised ? CUDA_SUCCESS : CUDA_ERROR_NO_DEVICE;
}

CUresult cuDriverGetVersion(int* version) { return answer(version, machine.driver); }

CUresult cuDeviceGetCount(int* count) {
  return initialised([&] { return answer(count, machine.devices.size()); });
}

CUresult cuDeviceGet(CUdevice* device, int ordinal) {
  return onDevice(ordinal, [&](CUctx_st&) { return answer(device, ordinal); });
}

CUresult cuDeviceGetName(char* name, int length, CUdevice device) {
  return onDevice(device, [&](CUctx_st&) {
    std::snprintf(name, length, "%s %c", machine.card.name, 'A' + device);
    return CUDA_SUCCESS;
  });
}

CUresult cuDeviceTotalMem(size_t* bytes, CUdevice device) {
  return onDevice(device, [&](CUctx_st& context) { return answer(bytes, context.heap.capacity); });
}

CUresult cuDeviceGetAttribute(int* value, CUdevice_attribute attribute, CUdevice device) {
  return onDevice(device, [&](CUctx_st&) {
    switch (attribute) {
      case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR:
        return answer(value, machine.capability / 10);
      case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR:
        return answer(value, machine.capability % 10);
      case CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT:
        return answer(value, machine.card.multiprocessors);
      case CU_DEVICE_ATTRIBUTE_CLOCK_RATE:
        return answer(value, machine.card.clock);
      case CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE:
        return answer(value, machine.card.memoryClock);
      case CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH:
        return answer(value, machine.card.busBits);
      case CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO:
        return answer(value, machine.card.singleToDouble);
      default:
        return refuse(CUDA_ERROR_NOT_SUPPORTED, "an attribute that the stand-in lacks");
    }
  });
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* out, CUdevice device) {
  return onDevice(device, [&](CUctx_st& context) {
    machine.counts.contexts += context.references++ == 0;
    return answer(out, &context);
  });
}

CUresult cuDevicePrimaryCtxRelease(CUdevice device) {
  return onDevice(device, [&](CUctx_st& context) {
    if (context.references == 0 || (context.references == 1 && context.heap.used() > 0)) {
      return refuse(CUDA_ERROR_INVALID_CONTEXT, "a context is released too early or too often");
    }
    if (--context.references == 0) {
      for (CUmod_st& module : context.modules) {
        module.context = nullptr;
        for (CUfunc_st& function : module.functions) {
          function.context = nullptr;
        }
      }
    }
    return CUDA_SUCCESS;
  });
}

CUresult cuCtxPushCurrent(CUcontext context) {
  return initialised([&] {
    if (!context || context->references == 0) {
      return refuse(CUDA_ERROR_INVALID_CONTEXT, "the context is not retained");
    }
    contextStack.push_back(context);
    return CUDA_SUCCESS;
  });
}

CUresult cuCtxPopCurrent(CUcontext* out) {
  return initialised([&] {
    if (contextStack.empty()) {
      return refuse(CUDA_ERROR_INVALID_CONTEXT, "no context is current");
    }
    const CUcontext context = contextStack.back();
    contextStack.pop_back();
    return out ? answer(out, context) : CUDA_SUCCESS;
  });
}

CUresult cuMemGetInfo(size_t* available, size_t* total) {
  return inContext([&](CUctx_st& context) {
    *total = context.heap.capacity;
    return answer(available, context.heap.available());
  });
}

CUresult cuMemAlloc(CUdeviceptr* address, size_t bytes) {
  return inContext([&](CUctx_st& context) {
    if (bytes == 0) {
      return refuse(CUDA_ERROR_INVALID_VALUE, "an allocation of no bytes");
    }
    machine.counts.allocations++;
    *address = context.heap.allocate(bytes);
    return *address ? CUDA_SUCCESS : CUDA_ERROR_OUT_OF_MEMORY;
  });
}

CUresult cuMemFree(CUdeviceptr address) {
  return inContext([&](CUctx_st& context) {
    return context.heap.release(address)
               ? CUDA_SUCCESS
               : refuse(CUDA_ERROR_INVALID_VALUE, "freeing what is not allocated");
  });
}

CUresult cuMemHostAlloc(void** memory, size_t bytes, unsigned) {
  return inContext([&](CUctx_st&) {
    *memory = reinterpret_cast<void*>(machine.pinned.allocate(bytes));
    return *memory ? CUDA_SUCCESS : CUDA_ERROR_OUT_OF_MEMORY;
  });
}
