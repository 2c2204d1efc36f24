// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most races need one task to stop at one step while others go a long way. So each
 * task gets its own odds of being stopped, and of being chosen to go on.
 */
#include <ucontext.h>

#include "common.h"
#include "scheduler.h"

#define STACK_SIZE (128 << 10)

/* Far more than any schedule needs, unless it never ends. */
#define MAX_STEPS 1000000

/**
 * struct task - a coroutine
 * @function: what it runs
 * @seed: that function's argument
 * @context: where it stopped
 * @weight: its share of the choices; 0 once it has ended
 * @stops_one_in: the steps that it takes in a turn, on average
 * @waits_for: the lock that keeps it from running, or &any_change, or NULL
 * @cpu: the processor of this turn
 */
struct task {
	void (*function)(u64 seed);
	u64 seed;
	ucontext_t context;
	u32 weight;
	u32 stops_one_in;
	const void *waits_for;
	unsigned int cpu;
};

static struct task tasks[MAX_TASKS], outside, *running = &outside;
static unsigned int task_count;
static u64 state, steps, step_limit;
static char any_change;

static u32 chance_of(const struct task *task)
{
	return task->waits_for ? 0 : task->weight;
}

/* Return: a task that can run, or the caller of scheduler_run() once all have ended. */
static struct task *choose(void)
{
	bool deadlock = false;
	struct task *task;
	u32 total = 0, lot;

	for (task = tasks; task < tasks + task_count; task++) {
		total += chance_of(task);
		deadlock |= task->weight;
	}
	if (!total) {
		CHECK(!deadlock);
		return &outside;
	}
	lot = pick(&state, total);
	for (task = tasks; lot >= chance_of(task); task++)
		lot -= chance_of(task);
	task->cpu = pick(&state, 2);
	return task;
}

static void end_turn(void)
{
	unsigned int spinlocks_held = shim_spinlocks_held;
	bool in_reclaim = shim_in_reclaim;
	struct task *before = running;

	running = choose();
	shim_spinlocks_held = 0;
	shim_in_reclaim = false;
	if (running != before)
		swapcontext(&before->context, &running->context);
	shim_spinlocks_held = spinlocks_held;
	shim_in_reclaim = in_reclaim;
}

/* Return: the time, which each step moves on by one. */
u64 scheduler_step(void)
{
	if (running != &outside) {
		CHECK(steps < step_limit);
		if (!pick(&state, running->stops_one_in))
			end_turn();
	}
	return ++steps;
}

/* Return: a seed for a task whose maker has no generator. */
u64 scheduler_seed(void)
{
	return zd_random64(&state);
}

unsigned int scheduler_cpu(void)
{
	return running->cpu;
}

bool scheduler_trylock(pthread_mutex_t *lock)
{
	scheduler_step();
	return !pthread_mutex_trylock(lock);
}

static void wait_for(const void *what)
{
	CHECK(running != &outside);
	running->waits_for = what;
	end_turn();
}

static void wake_those_waiting_for(const void *what)
{
	struct task *task;

	for (task = tasks; task < tasks + task_count; task++)
		if (task->waits_for == what)
			task->waits_for = NULL;
	scheduler_step();
}

void scheduler_lock(pthread_mutex_t *lock)
{
	while (!scheduler_trylock(lock))
		wait_for(lock);
	scheduler_step();
}

void scheduler_unlock(pthread_mutex_t *lock)
{
	pthread_mutex_unlock(lock);
	wake_those_waiting_for(lock);
}

void scheduler_wait(void)
{
	wait_for(&any_change);
}

void scheduler_changed(void)
{
	wake_those_waiting_for(&any_change);
}

static void task_main(void)
{
	running->function(running->seed);
	running->weight = 0;
	end_turn();
}

/* A task may add another. Its @seed also decides its odds. */
void scheduler_add(void (*function)(u64 seed), u64 seed)
{
	static u8 stacks[MAX_TASKS][STACK_SIZE] __aligned(16);
	struct task *task = &tasks[task_count];

	CHECK(task_count < MAX_TASKS);
	task->function = function;
	task->seed = seed;
	seed = ~seed;
	task->weight = 1 << pick(&seed, 6);
	task->stops_one_in = 2 << pick(&seed, 7);
	CHECK(!getcontext(&task->context));
	task->context.uc_stack.ss_sp = stacks[task_count++];
	task->context.uc_stack.ss_size = STACK_SIZE;
	makecontext(&task->context, task_main, 0);
}

/* Run the tasks that have been added, until all have ended. */
void scheduler_run(u64 seed)
{
	state = seed;
	step_limit = steps + MAX_STEPS;
	end_turn();
	task_count = 0;
}
