/* SPDX-License-Identifier: GPL-2.0 */
#ifndef EPDFB_QUEUE_H
#define EPDFB_QUEUE_H

#include <linux/poll.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include <drm/drm_rect.h>

#include "uapi/epdfb.h"

#define EPDFB_RESULT_RUNS	64

/* The markers after the run before, up to @last, all ended with @error. */
struct epdfb_run {
	u64 last;
	u32 error;
};

/**
 * struct epdfb_queue - damage and requests on their way to the daemon, and results on the way back
 * @lock: guards all members
 * @changed: woken by every change, for the daemon and for waiters
 * @daemon: the file that has the daemon's role, or NULL
 * @gone: the device is unbound
 * @drawn: there has been damage; until then the frame says nothing about the glass
 * @unfinished: there has been damage since the last whole frame
 * @finished: a frame has been finished, and neither taken nor drawn on since
 * @rects: the damage that has not been taken
 * @count: how many of @rects are in use
 * @newest: for each mode, the marker of its last request
 * @issued: the last marker given out
 * @taken: the last marker that the daemon knows of
 * @completed: the last marker with a result
 * @forgotten: the last marker whose result is no longer in @runs
 * @runs: results, oldest first
 * @run_count: how many of @runs are in use
 */
struct epdfb_queue {
	spinlock_t lock;	/* see above */
	wait_queue_head_t changed;
	const struct file *daemon;
	bool gone;
	bool drawn;
	bool unfinished;
	bool finished;
	struct drm_rect rects[EPDFB_MAX_RECTS];
	unsigned int count;
	u64 newest[EPDFB_MODE_SLOTS];
	u64 issued;
	u64 taken;
	u64 completed;
	u64 forgotten;
	struct epdfb_run runs[EPDFB_RESULT_RUNS];
	unsigned int run_count;
};

/* The smallest rectangle around both. An empty @a counts for nothing. */
static inline struct drm_rect epdfb_rect_union(const struct drm_rect *a, const struct drm_rect *b)
{
	if (!drm_rect_visible(a))
		return *b;
	return (struct drm_rect){ min(a->x1, b->x1), min(a->y1, b->y1),
				  max(a->x2, b->x2), max(a->y2, b->y2) };
}

void epdfb_queue_init(struct epdfb_queue *queue);
void epdfb_queue_close(struct epdfb_queue *queue);

void epdfb_queue_damage(struct epdfb_queue *queue, const struct drm_rect *rect);
void epdfb_queue_finish_frame(struct epdfb_queue *queue);
u64 epdfb_queue_request(struct epdfb_queue *queue, const struct drm_rect *rect, u32 mode);
int epdfb_queue_wait(struct epdfb_queue *queue, u64 marker, u32 timeout_ms);

int epdfb_queue_claim(struct epdfb_queue *queue, const struct file *file,
		      const struct drm_rect *whole);
void epdfb_queue_release(struct epdfb_queue *queue, const struct file *file);
__poll_t epdfb_queue_poll(struct epdfb_queue *queue, const struct file *file);
void epdfb_queue_take(struct epdfb_queue *queue, struct epdfb_damage *damage);
int epdfb_queue_complete(struct epdfb_queue *queue, u64 marker, u32 error);

#endif
