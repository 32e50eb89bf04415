// The driver's calls that load kernels, from a fat binary that is not compressed.
#include <regex.h>

#include "calls.h"

using namespace standin;

namespace {

constexpr uint32_t FAT_BINARY = 0xba55ed50;
constexpr uint16_t PTX = 1;

template <class T>
T field(const char* bytes, size_t offset) {
  T value;
  std::memcpy(&value, bytes + offset, sizeof(T));
  return value;
}

// Takes the PTX, and returns what a driver would say to the whole.
CUresult inspect(const char* image, std::string& ptx) {
  if (field<uint32_t>(image, 0) != FAT_BINARY) {
    return refuse(CUDA_ERROR_INVALID_IMAGE, "the image is not a fat binary");
  }
  const char* entry = image + field<uint16_t>(image, 6);
  const char* end = entry + field<uint64_t>(image, 8);
  bool hasMachineCode = false;
  for (; entry < end; entry += field<uint32_t>(entry, 4) + field<uint64_t>(entry, 8)) {
    const int architecture = field<uint32_t>(entry, 28);
    if (field<uint16_t>(entry, 0) == PTX) {
      ptx.assign(entry + field<uint32_t>(entry, 4), field<uint64_t>(entry, 8));
    } else if (architecture / 10 == machine.capability / 10 && architecture <= machine.capability) {
      hasMachineCode = true;
    }
  }
  const size_t header = ptx.find("\n.version");
  int major, minor, target;
  if (header == std::string::npos ||
      std::sscanf(ptx.substr(header, 80).c_str(), " .version %d.%d .target sm_%d", &major, &minor,
                  &target) != 3) {
    return refuse(CUDA_ERROR_INVALID_IMAGE, "the image has no PTX");
  }
  // PTX ISA 8.x came with CUDA 12.x, and 9.x with 13.x. Machine code needs only the major version.
  if (1000 * (major + 4) + (hasMachineCode ? 0 : 10 * minor) > machine.driver) {
    return refuse(CUDA_ERROR_UNSUPPORTED_PTX_VERSION, "the image is newer than the driver");
  }
  return target > machine.capability
             ? refuse(CUDA_ERROR_NO_BINARY_FOR_GPU, "the image is for a newer GPU")
             : CUDA_SUCCESS;
}

bool isSkipped(const char* kernel) {
  regex_t pattern;
  if (machine.skip.empty() || regcomp(&pattern, machine.skip.c_str(), REG_EXTENDED) != 0) {
    return false;
  }
  const bool matches = regexec(&pattern, kernel, 0, nullptr, 0) == 0;
  regfree(&pattern);
  return matches;
}

}  // namespace

CUresult cuModuleLoadData(CUmodule* module, const void* image) {
  return inContext([&](CUctx_st& context) {
    std::string ptx;
    const CUresult status = machine.fault == "load" ? CUDA_ERROR_NO_BINARY_FOR_GPU
                                                    : inspect(static_cast<const char*>(image), ptx);
    if (status != CUDA_SUCCESS) {
      return status;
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
    const bool skipped = isSkipped(symbol);
    module->functions.push_back({name, &context, compiled->second, skipped});
    return answer(function, &module->functions.back());
  });
}
