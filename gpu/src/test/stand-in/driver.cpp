// The calls of the CUDA driver API that the back end makes, with the signatures of cuda.h. They
// refuse whatever a driver may refuse, and say why on standard error.
#include <cstdio>

#include "machine.h"

using namespace standin;

namespace {

CUresult refuse(CUresult code, const std::string& reason) {
  std::fprintf(stderr, "stand-in driver: %s\n", reason.c_str());
  return code;
}

template <class Call>
CUresult initialised(Call call) {
  const std::lock_guard<std::mutex> guard(machine.lock);
  return machine.initialised ? call() : refuse(CUDA_ERROR_NOT_INITIALIZED, "no cuInit yet");
}

template <class Call>
CUresult onDevice(CUdevice device, Call call) {
  return initialised([&] {
    if (device < 0 || size_t(device) >= machine.devices.size()) {
      return refuse(CUDA_ERROR_INVALID_DEVICE, "no such device");
    }
    return call(machine.devices[device]);
  });
}

template <class Call>
CUresult inContext(Call call) {
  return initialised([&] {
    if (contextStack.empty() || contextStack.back()->references == 0) {
      return refuse(CUDA_ERROR_INVALID_CONTEXT, "no context is current");
    }
    return call(*contextStack.back());
  });
}

template <class Call>
CUresult onRange(CUdeviceptr address, size_t bytes, Call call) {
  return inContext([&](CUctx_st& context) {
    if (!context.heap.holds(address, bytes)) {
      return refuse(CUDA_ERROR_INVALID_VALUE, "a range lies outside this device's allocations");
    }
    call(reinterpret_cast<void*>(address));
    return CUDA_SUCCESS;
  });
}

template <class T, class Value>
CUresult answer(T* out, Value value) {
  *out = value;
  return CUDA_SUCCESS;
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

}  // namespace

CUresult cuInit(unsigned flags) {
  const std::lock_guard<std::mutex> guard(machine.lock);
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
    std::snprintf(name, length, "Stand-in GPU %c", 'A' + device);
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
        // So few that small tests outgrow the grid, and take the strides.
        return answer(value, 1);
      default:
        return refuse(CUDA_ERROR_NOT_SUPPORTED, "an attribute that the stand-in lacks");
    }
  });
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* out, CUdevice device) {
  return onDevice(device, [&](CUctx_st& context) {
    context.references++;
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
  return inContext([&](CUctx_st& context) {
    contextStack.pop_back();
    return out ? answer(out, &context) : CUDA_SUCCESS;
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
    machine.allocations++;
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

CUresult cuMemsetD8(CUdeviceptr address, unsigned char value, size_t bytes) {
  return onRange(address, bytes, [&](void* memory) { std::memset(memory, value, bytes); });
}

CUresult cuMemcpyHtoD(CUdeviceptr target, const void* source, size_t bytes) {
  return onRange(target, bytes, [&](void* memory) {
    std::memcpy(memory, source, bytes);
    machine.bytesUploaded += bytes;
  });
}

CUresult cuMemcpyDtoH(void* target, CUdeviceptr source, size_t bytes) {
  return onRange(source, bytes, [&](void* memory) {
    std::memcpy(target, memory, bytes);
    machine.bytesDownloaded += bytes;
  });
}

CUresult cuModuleLoadData(CUmodule* module, const void* image) {
  return inContext([&](CUctx_st& context) {
    const char* ptx = static_cast<const char*>(image);
    const char* header = std::strstr(ptx, "\n.version");
    int major, minor, target;
    if (!header ||
        std::sscanf(header, " .version %d.%d .target sm_%d", &major, &minor, &target) != 3) {
      return refuse(CUDA_ERROR_INVALID_PTX, "the image is not PTX");
    }
    // PTX ISA 8.x came with CUDA 12.x, and 9.x with 13.x.
    if (1000 * (major + 4) + 10 * minor > machine.driver) {
      return refuse(CUDA_ERROR_UNSUPPORTED_PTX_VERSION, "the PTX is newer than the driver");
    }
    if (target > machine.capability) {
      return refuse(CUDA_ERROR_INVALID_PTX, "the PTX is for a newer GPU");
    }
    context.modules.push_back({ptx, &context, {}});
    return answer(module, &context.modules.back());
  });
}

CUresult cuModuleGetFunction(CUfunction* function, CUmodule module, const char* symbol) {
  return inContext([&](CUctx_st& context) {
    const std::string name = symbol;
    if (!module || module->context != &context) {
      return refuse(CUDA_ERROR_INVALID_HANDLE, "the module belongs to another context");
    }
    const auto compiled = compiledKernels.find(name);
    if (module->ptx.find(".entry " + name + "(") == std::string::npos ||
        compiled == compiledKernels.end()) {
      return refuse(CUDA_ERROR_NOT_FOUND, "no kernel " + name);
    }
    const std::string parameter =
        name + "_param_0[" + std::to_string(compiled->second.argumentBytes) + "]";
    if (module->ptx.find(parameter) == std::string::npos) {
      return refuse(CUDA_ERROR_INVALID_PTX, "nvcc and g++ disagree on the arguments of " + name);
    }
    module->functions.push_back({name, &context, compiled->second});
    return answer(function, &module->functions.back());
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
    if (gridY != 1 || gridZ != 1 || blockY != 1 || blockZ != 1 || sharedBytes || stream || extra) {
      return refuse(CUDA_ERROR_NOT_SUPPORTED, "only plain one-dimensional launches are supported");
    }
    std::vector<uint64_t> words(kernel.argumentBytes / sizeof(uint64_t));
    std::memcpy(words.data(), parameters[0], kernel.argumentBytes);
    if (pointsToAnotherDevice(words, context)) {
      return refuse(CUDA_ERROR_ILLEGAL_ADDRESS, function->name + " got another device's memory");
    }
    const Order order = machine.order.value_or(Order(machine.launches % 3));
    machine.launches++;
    if (const char* fault = runGrid(gridX, blockX, order, [&] { kernel.run(words.data()); })) {
      return refuse(CUDA_ERROR_LAUNCH_FAILED, function->name + ": " + fault);
    }
    if (!context.heap.guardsAreIntact()) {
      return refuse(CUDA_ERROR_ILLEGAL_ADDRESS, function->name + " wrote outside an allocation");
    }
    return CUDA_SUCCESS;
  });
}
