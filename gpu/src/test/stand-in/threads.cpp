// One fibre for each CUDA thread. A warp runs as far ahead of the others as barriers let it, which
// is the schedule most likely to expose a missing one.
#include "threads.h"

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

standin::Coordinate threadIdx;
standin::Coordinate blockIdx;
standin::Coordinate gridDim;

// Saves the registers that the x86-64 System V ABI makes a callee keep, and changes stacks. Unlike
// swapcontext, it makes no system call.
extern "C" void switchStack(void** save, void* load);
asm(R"(
  .pushsection .text
  .globl switchStack
  .hidden switchStack
  .type switchStack, @function
switchStack:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  pop %rcx
  jmp *%rcx
  .popsection
)");

namespace standin {
namespace {

constexpr unsigned WARP = 32;
constexpr int SAVED_REGISTERS = 6;
// Not a power of two, so that the tops of the stacks fall in different cache sets.
constexpr int STACK_WORDS = 4096 + 40;
constexpr const char* DIVERGED = "only some threads reached a barrier or a shuffle";

enum class Stop { SHUFFLE, BARRIER, END };

struct Fibre {
  void* stackPointer;
  Stop stop;
  unsigned shuffles;
  // A lane may offer its next value before a later lane has taken the last.
  uint64_t offered[2];
};

alignas(16) void* stacks[MAX_THREADS][STACK_WORDS];
Fibre fibres[MAX_THREADS];
void* scheduler;
bool onFibre;
const std::function<void()>* body;
const char* fault;
std::minstd_rand generator;

void pause(Stop stop) {
  if (!onFibre) {
    fault = DIVERGED;
    return;
  }
  fibres[threadIdx.x].stop = stop;
  switchStack(&fibres[threadIdx.x].stackPointer, scheduler);
}

void fibreMain() {
  (*body)();
  pause(Stop::END);
}

void prepare(unsigned thread) {
  // A function expects its stack to be one word off a multiple of 16 bytes.
  void** entry = stacks[thread] + STACK_WORDS - 2;
  *entry = reinterpret_cast<void*>(fibreMain);
  fibres[thread] = {entry - SAVED_REGISTERS, Stop::BARRIER, 0, {}};
}

Stop resume(unsigned thread) {
  threadIdx.x = thread;
  onFibre = true;
  switchStack(&scheduler, fibres[thread].stackPointer);
  onFibre = false;
  return fibres[thread].stop;
}

std::vector<unsigned> arranged(unsigned count, Order order) {
  std::vector<unsigned> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  if (order == Order::BACKWARD) {
    std::reverse(indices.begin(), indices.end());
  } else if (order == Order::SHUFFLED) {
    std::shuffle(indices.begin(), indices.end(), generator);
  }
  return indices;
}

// Runs a warp to its next barrier or its end. Its first lane has already stopped at `stop`.
Stop finishWarp(const unsigned* lanes, Stop stop) {
  for (;; stop = resume(lanes[0])) {
    for (unsigned lane = 1; lane < WARP; lane++) {
      if (resume(lanes[lane]) != stop) {
        fault = DIVERGED;
      }
    }
    if (fault || stop != Stop::SHUFFLE) {
      return stop;
    }
  }
}

void runBlock(const std::vector<unsigned>& threads) {
  prepare(threads[0]);
  Stop first = resume(threads[0]);
  if (first == Stop::END) {
    // If one thread waits for nobody then none may, and they need no fibres.
    for (size_t t = 1; t < threads.size(); t++) {
      threadIdx.x = threads[t];
      (*body)();
    }
    return;
  }
  std::for_each(threads.begin() + 1, threads.end(), prepare);
  for (;; first = resume(threads[0])) {
    const Stop stop = finishWarp(threads.data(), first);
    for (size_t t = WARP; t < threads.size() && !fault; t += WARP) {
      if (finishWarp(&threads[t], resume(threads[t])) != stop) {
        fault = DIVERGED;
      }
    }
    if (fault || stop == Stop::END) {
      return;
    }
  }
}

}  // namespace

const char* runGrid(unsigned blocks, unsigned threads, Order order,
                    const std::function<void()>& kernel) {
  if (threads % WARP != 0) {
    return "a block must be made of whole warps";
  }
  std::vector<unsigned> schedule;
  const std::vector<unsigned> lanes = arranged(WARP, order);
  for (unsigned warp : arranged(threads / WARP, order)) {
    for (unsigned lane : lanes) {
      schedule.push_back(warp * WARP + lane);
    }
  }
  body = &kernel;
  fault = nullptr;
  gridDim.x = blocks;
  for (unsigned block : arranged(blocks, order)) {
    blockIdx.x = block;
    runBlock(schedule);
    if (fault) {
      break;
    }
  }
  return fault;
}

}  // namespace standin

void __syncthreads() { standin::pause(standin::Stop::BARRIER); }

uint64_t exchangeInWarp(unsigned mask, uint64_t word, unsigned lane) {
  using namespace standin;
  if (mask != ~0u) {
    fault = "only shuffles of a whole warp are supported";
  }
  const unsigned thread = threadIdx.x;
  const unsigned turn = fibres[thread].shuffles++ % 2;
  fibres[thread].offered[turn] = word;
  pause(Stop::SHUFFLE);
  return lane < WARP ? fibres[thread - thread % WARP + lane].offered[turn] : word;
}
