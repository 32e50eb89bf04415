# Builds the stand-in libcuda.so.1 and libcublas.so.12 in OUT, from the kernels in CUDA.
CUDA ?= ../../main/cuda
OUT ?= ../../../target/stand-in
BUILD = ../../../target/cuda
NVCC ?= $(shell cat $(BUILD)/compiler)
OPTIMISE ?= -O2

# g++ does not know "#pragma unroll". Kernel arguments arrive as words, which aliasing rules forbid.
FLAGS = -std=gnu++17 $(OPTIMISE) -fPIC -Wall -Wextra -Werror -Wno-unknown-pragmas \
        -fno-strict-aliasing -fno-math-errno -fno-semantic-interposition -fcf-protection=none
# nvcc knows where cuda.h is.
INCLUDES := $(shell "$(NVCC)" --dryrun -E $(CUDA)/kernels.cu 2>&1 | sed -n 's/^.. INCLUDES=//p')
OBJECTS = $(addprefix $(OUT)/,kernels.o threads.o driver.o modules.o streams.o controls.o)

all: $(OUT)/libcuda.so.1 $(OUT)/libcublas.so.12

$(OUT)/libcuda.so.1: $(OBJECTS)
	g++ -shared -Wl,-soname,libcuda.so.1 -Wl,-Bsymbolic -o $@ $^

$(OUT)/libcublas.so.12: $(OUT)/cublas.o $(OUT)/libcuda.so.1
	g++ -shared -Wl,-soname,libcublas.so.12 -Wl,--default-symver -o $@ $^

$(OUT)/kernels.o: $(wildcard $(CUDA)/*)

# The stamp changes with the toolkit, whose cuda.h gives the stand-in its version.
$(OUT)/%.o: %.cpp $(wildcard *.h) Makefile $(BUILD)/stamp
	@mkdir -p $(OUT)
	g++ $(FLAGS) -I$(CUDA) $(INCLUDES) -c $< -o $@
