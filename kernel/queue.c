// SPDX-License-Identifier: GPL-2.0
/* The damage queue and the markers. Nothing here allocates, and only a waiter sleeps. */

#include <linux/jiffies.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "queue.h"

void epdfb_queue_init(struct epdfb_queue *queue)
{
	spin_lock_init(&queue->lock);
	init_waitqueue_head(&queue->changed);
}

static void epdfb_queue_unlock_and_wake(struct epdfb_queue *queue)
	__releases(&queue->lock)
{
	spin_unlock(&queue->lock);
	wake_up_interruptible_all(&queue->changed);
}

void epdfb_queue_close(struct epdfb_queue *queue)
{
	spin_lock(&queue->lock);
	WRITE_ONCE(queue->gone, true);
	epdfb_queue_unlock_and_wake(queue);
}

static int epdfb_rect_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

/* Joins @rect to the entry that this wastes least on, if that is nothing or the queue is full. */
static void epdfb_queue_add(struct epdfb_queue *queue, const struct drm_rect *rect)
{
	int least_waste = INT_MAX;
	unsigned int i, best = 0;

	for (i = 0; i < queue->count; i++) {
		struct drm_rect both = epdfb_rect_union(&queue->rects[i], rect);
		int waste = epdfb_rect_area(&both) - epdfb_rect_area(&queue->rects[i]) -
			    epdfb_rect_area(rect);

		if (waste < least_waste) {
			least_waste = waste;
			best = i;
		}
	}

	if (least_waste <= 0 || queue->count == EPDFB_MAX_RECTS)
		queue->rects[best] = epdfb_rect_union(&queue->rects[best], rect);
	else
		queue->rects[queue->count++] = *rect;
}

/* Call it after the pixels are in the frame, so that the daemon cannot miss them. */
void epdfb_queue_damage(struct epdfb_queue *queue, const struct drm_rect *rect)
{
	spin_lock(&queue->lock);
	queue->drawn = true;
	queue->unfinished = true;
	queue->finished = false;
	epdfb_queue_add(queue, rect);
	epdfb_queue_unlock_and_wake(queue);
}

void epdfb_queue_finish_frame(struct epdfb_queue *queue)
{
	spin_lock(&queue->lock);
	queue->finished |= queue->unfinished;
	queue->unfinished = false;
	epdfb_queue_unlock_and_wake(queue);
}

u64 epdfb_queue_request(struct epdfb_queue *queue, const struct drm_rect *rect, u32 mode)
{
	u64 marker;

	spin_lock(&queue->lock);
	if (queue->drawn)
		epdfb_queue_add(queue, rect);
	marker = ++queue->issued;
	queue->newest[mode] = marker;
	epdfb_queue_unlock_and_wake(queue);

	return marker;
}

/* The daemon's errno, a negative one of ours, or -ETIMEDOUT while the marker is open. */
static int epdfb_queue_result(struct epdfb_queue *queue, u64 marker)
{
	const struct epdfb_run *run = queue->runs;
	int ret;

	spin_lock(&queue->lock);
	if (queue->gone) {
		ret = -ENODEV;
	} else if (!marker || marker > queue->issued) {
		ret = -EINVAL;
	} else if (marker > queue->completed) {
		ret = queue->daemon ? -ETIMEDOUT : -ENOTCONN;
	} else if (marker <= queue->forgotten) {
		ret = -ESTALE;
	} else {
		while (run->last < marker)
			run++;
		ret = run->error;
	}
	spin_unlock(&queue->lock);

	return ret;
}

int epdfb_queue_wait(struct epdfb_queue *queue, u64 marker, u32 timeout_ms)
{
	long left = msecs_to_jiffies(min_t(u32, timeout_ms, INT_MAX));

	left = wait_event_interruptible_timeout(queue->changed,
						epdfb_queue_result(queue, marker) != -ETIMEDOUT,
						left);

	/* A restarted call would wait for the whole timeout again. */
	return left < 0 ? -EINTR : epdfb_queue_result(queue, marker);
}

/* A new daemon inherits the picture, and the requests that the last one left open. */
int epdfb_queue_claim(struct epdfb_queue *queue, const struct file *file,
		      const struct drm_rect *whole)
{
	int ret = 0;

	spin_lock(&queue->lock);
	if (!queue->daemon) {
		WRITE_ONCE(queue->daemon, file);
		queue->taken = queue->completed;
		queue->rects[0] = *whole;
		queue->count = queue->drawn ? 1 : 0;
	} else if (queue->daemon != file) {
		ret = -EBUSY;
	}
	epdfb_queue_unlock_and_wake(queue);

	return ret;
}

void epdfb_queue_release(struct epdfb_queue *queue, const struct file *file)
{
	spin_lock(&queue->lock);
	if (queue->daemon == file)
		WRITE_ONCE(queue->daemon, NULL);
	epdfb_queue_unlock_and_wake(queue);
}

__poll_t epdfb_queue_poll(struct epdfb_queue *queue, const struct file *file)
{
	__poll_t events = 0;

	spin_lock(&queue->lock);
	if (queue->gone)
		events = EPOLLHUP | EPOLLERR;
	else if (queue->daemon == file &&
		 (queue->count || queue->finished || queue->issued > queue->taken))
		events = EPOLLIN | EPOLLRDNORM;
	spin_unlock(&queue->lock);

	return events;
}

/* @damage must be zeroed. */
void epdfb_queue_take(struct epdfb_queue *queue, struct epdfb_damage *damage)
{
	unsigned int i;

	spin_lock(&queue->lock);
	for (i = 0; i < EPDFB_MODE_SLOTS; i++)
		if (queue->newest[i] > queue->taken)
			damage->markers[i] = queue->newest[i];
	queue->taken = queue->issued;

	for (i = 0; i < queue->count; i++) {
		const struct drm_rect *rect = &queue->rects[i];

		damage->rects[i] = (struct epdfb_rect){ rect->x1, rect->y1, drm_rect_width(rect),
							drm_rect_height(rect) };
	}
	damage->count = queue->count;
	damage->flags = queue->finished ? EPDFB_DAMAGE_COMPLETE : 0;
	queue->count = 0;
	queue->finished = false;
	spin_unlock(&queue->lock);
}

static void epdfb_queue_record(struct epdfb_queue *queue, u64 marker, u32 error)
{
	struct epdfb_run *runs = queue->runs;

	if (queue->run_count && runs[queue->run_count - 1].error == error) {
		queue->run_count--;
	} else if (queue->run_count == EPDFB_RESULT_RUNS) {
		queue->forgotten = runs[0].last;
		memmove(runs, runs + 1, --queue->run_count * sizeof(*runs));
	}
	runs[queue->run_count++] = (struct epdfb_run){ marker, error };
	queue->completed = marker;
}

int epdfb_queue_complete(struct epdfb_queue *queue, u64 marker, u32 error)
{
	int ret = 0;

	spin_lock(&queue->lock);
	if (!marker || marker > queue->taken)
		ret = -EINVAL;
	else if (marker <= queue->completed)
		ret = -EALREADY;
	else
		epdfb_queue_record(queue, marker, error);
	epdfb_queue_unlock_and_wake(queue);

	return ret;
}
