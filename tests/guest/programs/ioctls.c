// SPDX-License-Identifier: MIT
/*
 * Checks the interface of /dev/epd0 on a display that nobody has drawn on, with no daemon. It is C
 * so that it can also be built for 32 bits. With an argument, it races that many random calls.
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "uapi/epdfb.h"

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define CHECK(fact)	check(fact, #fact, __LINE__)
/* The errno of a call, or zero. */
#define CALL(fd, name, type, ...) call(fd, EPDFB_IOC_##name, &(struct epdfb_##type){ __VA_ARGS__ })

static const unsigned long commands[] = { EPDFB_IOC_INFO, EPDFB_IOC_REFRESH, EPDFB_IOC_WAIT,
					  EPDFB_IOC_CLAIM, EPDFB_IOC_TAKE, EPDFB_IOC_COMPLETE };
static struct epdfb_info info;
static int failures, user, daemon_fd, fbdev;

static void check(int fact, const char *text, int line)
{
	if (!fact) {
		fprintf(stderr, "line %d: %s (errno %d)\n", line, text, errno);
		failures++;
	}
}

static int call(int fd, unsigned long command, void *argument)
{
	return ioctl(fd, command, argument) ? errno : 0;
}

static int claim(int fd)
{
	return CALL(fd, CLAIM, claim, .version = EPDFB_ABI_VERSION);
}

static __u64 request(__u32 mode)
{
	struct epdfb_refresh refresh = { .rect = { 0, 0, 1, 1 }, .mode = mode };

	CHECK(call(user, EPDFB_IOC_REFRESH, &refresh) == 0);
	return refresh.marker;
}

/* The daemon's errno, or ours negated. */
static int result(__u64 marker, __u32 timeout_ms)
{
	struct epdfb_wait wait = { .marker = marker, .timeout_ms = timeout_ms };

	return ioctl(user, EPDFB_IOC_WAIT, &wait) ? -errno : (int)wait.error;
}

static struct epdfb_damage take(void)
{
	struct epdfb_damage damage;

	memset(&damage, 0xff, sizeof(damage));
	CHECK(call(daemon_fd, EPDFB_IOC_TAKE, &damage) == 0 &&
	      !(damage.flags & ~EPDFB_DAMAGE_COMPLETE));
	return damage;
}

static int readable(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0);
}

static void draw(__u32 x, __u32 y)
{
	CHECK(pwrite(fbdev, &(__u32){ 0x123456 }, 4, y * info.stride + x * 4) == 4);
}

static int covers(const struct epdfb_damage *damage, __u32 x, __u32 y)
{
	for (const struct epdfb_rect *r = damage->rects; r < damage->rects + damage->count; r++)
		if (x - r->x < r->width && y - r->y < r->height)
			return 1;
	return 0;
}

static void check_roles(void)
{
	int other = open("/dev/epd0", O_RDWR);

	CHECK(claim(user) == EPERM);
	CHECK(CALL(daemon_fd, CLAIM, claim, .version = 2) == EPROTONOSUPPORT);
	CHECK(CALL(daemon_fd, CLAIM, claim, .version = 1, .flags = 1) == EINVAL);
	CHECK(claim(daemon_fd) == 0);
	CHECK(claim(other) == EBUSY);
	for (int i = 0; i < 2; i++) {
		int fd = i ? user : other;

		CHECK(CALL(fd, TAKE, damage, .count = 0) == EPERM);
		CHECK(CALL(fd, COMPLETE, complete, .marker = 1) == EPERM);
		CHECK(mmap(NULL, 1, PROT_READ, MAP_SHARED, fd, 0) == MAP_FAILED && errno == EPERM);
	}
	close(other);
	CHECK(!readable(daemon_fd) && take().count == 0);
	request(EPDFB_MODE_AUTO);
	CHECK(readable(daemon_fd) && !readable(user) && take().count == 0);
}

static void check_mapping(void)
{
	size_t size = info.stride * info.height;
	__u32 *frame = mmap(NULL, size, PROT_READ, MAP_SHARED, daemon_fd, 0);

	CHECK(frame[0] == UINT32_MAX && frame[size / 4 - 1] == UINT32_MAX);
	draw(info.width - 1, 2);
	CHECK(frame[3 * info.width - 1] == 0x123456);
	CHECK(mprotect(frame, size, PROT_READ | PROT_WRITE) == -1);
	CHECK(mmap(NULL, size, PROT_WRITE, MAP_SHARED, daemon_fd, 0) == MAP_FAILED);
	CHECK(mmap(NULL, size + 8192, PROT_READ, MAP_SHARED, daemon_fd, 0) == MAP_FAILED);
	CHECK(mmap(NULL, 1, PROT_READ, MAP_SHARED, daemon_fd, 1 << 30) == MAP_FAILED);
	munmap(frame, size);
}

static void check_arguments(void)
{
	const __u32 w = info.width, h = info.height, most = UINT32_MAX;
	const struct epdfb_rect bad[] = {
		{ 0, 0, 0, 1 }, { 0, 0, 1, 0 }, { w, 0, 1, 1 }, { 0, h, 1, 1 }, { 1, 0, w, 1 },
		{ 0, 1, 1, h }, { most, 0, 2, 1 }, { 0, most, 1, 2 }, { 1, 0, most, 1 },
		{ 0, 1, 1, most }, { 1u << 31, 0, 1u << 31, 1 } };
	void *fixed = mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	void *sealed = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	char zeros[1 << _IOC_SIZEBITS] = { 0 };

	for (size_t i = 0; i < COUNT(bad); i++)
		CHECK(CALL(user, REFRESH, refresh, .rect = bad[i]) == EINVAL);
	CHECK(CALL(user, REFRESH, refresh, .rect = { 0, 0, w, h }, .mode = 5) == EINVAL);
	CHECK(CALL(user, REFRESH, refresh, .rect = { 0, 0, w, h }, .mode = most) == EINVAL);
	CHECK(CALL(user, REFRESH, refresh, .rect = { 0, 0, w, h }, .flags = 1) == EINVAL);
	CHECK(CALL(user, WAIT, wait, .marker = 1, .flags = 1) == EINVAL);
	CHECK(CALL(user, WAIT, wait, .marker = 1, .reserved = 1) == EINVAL);
	CHECK(result(0, 0) == -EINVAL && result(UINT64_MAX, most) == -EINVAL);
	CHECK(result(1 + (1ull << 32), 0) == -EINVAL);
	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = 0) == EINVAL);
	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = UINT64_MAX) == EINVAL);
	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = 1, .flags = 1) == EINVAL);
	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = 1, .error = -EIO) == EINVAL);

	for (size_t i = 0; i < COUNT(commands); i++) {
		CHECK(call(daemon_fd, commands[i], NULL) == EFAULT);
		CHECK(call(daemon_fd, commands[i], (void *)-8) == EFAULT);
		CHECK(call(daemon_fd, commands[i] + (8 << _IOC_SIZESHIFT), zeros) == ENOTTY);
		CHECK(call(daemon_fd, commands[i] | IOCSIZE_MASK, zeros) == ENOTTY);
		CHECK(call(daemon_fd, commands[i] + 0x40, zeros) == ENOTTY);
	}
	CHECK(call(daemon_fd, EPDFB_IOC_TAKE, fixed) == EFAULT);
	CHECK(pwrite(fbdev, zeros, 8, info.stride * h) == -1 && errno == ENOSPC);
	CHECK(pwrite64(fbdev, zeros, 8, 1ll << 32) == -1 && errno == EFBIG);
	CHECK(pwrite(fbdev, sealed, 8, 0) == -1 && errno == EFAULT);
}

static void check_damage(void)
{
	/* None of the failed calls has added to the one pixel, or lost it. */
	struct epdfb_damage damage = take();

	CHECK(damage.count == 1 &&
	      !memcmp(damage.rects, &(struct epdfb_rect){ info.width - 1, 2, 1, 1 }, 16));

	for (__u32 i = 0; i < 100; i++)
		draw(i * 37 % info.width, i * 2);
	damage = take();
	CHECK(damage.count == EPDFB_MAX_RECTS);
	for (__u32 i = 0; i < 100; i++)
		CHECK(covers(&damage, i * 37 % info.width, i * 2));
	CHECK(!readable(daemon_fd) && !damage.flags);

	/* A frame is whole from an fsync() until the next drawing, and is told of once. */
	CHECK(fsync(fbdev) == 0 && readable(daemon_fd) && take().flags == EPDFB_DAMAGE_COMPLETE);
	CHECK(fsync(fbdev) == 0 && !readable(daemon_fd));
	draw(0, 0);
	CHECK(fsync(fbdev) == 0);
	draw(1, 1);
	CHECK(!take().flags);
}

static void ignore(int number)
{
	(void)number;
}

static void check_markers(void)
{
	__u64 full = request(EPDFB_MODE_FULL), gray = request(EPDFB_MODE_GRAY), last = 0;
	struct epdfb_damage damage;

	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = full) == EINVAL);
	damage = take();
	CHECK(damage.markers[EPDFB_MODE_FULL] == full && damage.markers[EPDFB_MODE_GRAY] == gray &&
	      damage.markers[EPDFB_MODE_AUTO] == 0);
	CHECK(result(full, 0) == -ETIMEDOUT && result(full, 20) == -ETIMEDOUT);
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	ualarm(50000, 50000);
	CHECK(result(full, UINT32_MAX) == -EINTR);
	ualarm(0, 0);

	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = full, .error = EIO) == 0);
	CHECK(CALL(daemon_fd, COMPLETE, complete, .marker = full) == EALREADY);
	CHECK(result(full - 1, 0) == EIO && result(full, 0) == EIO);

	close(daemon_fd);
	CHECK(result(gray, UINT32_MAX) == -ENOTCONN && result(full, 0) == EIO);
	daemon_fd = open("/dev/epd0", O_RDWR);
	CHECK(claim(daemon_fd) == 0);
	damage = take();
	CHECK(damage.markers[EPDFB_MODE_GRAY] == gray && damage.markers[EPDFB_MODE_FULL] == 0);
	CHECK(damage.count == 1 && damage.rects[0].height == info.height);

	for (__u32 i = 0; i < 400; i++) {
		last = request(EPDFB_MODE_AUTO);
		take();
		CHECK(CALL(daemon_fd, COMPLETE, complete, last, i < 300 ? 0 : i) == 0);
		if (i == 299)
			CHECK(result(full, 0) == EIO && result(gray, 0) == 0);
	}
	CHECK(result(last, 0) == 399 && result(last - 63, 0) == 336);
	CHECK(result(last - 64, 0) == -ESTALE);
}

/* Half the fields are plausible, so that calls get past the first check. */
static int race(int rounds)
{
	static const __u32 odd[] = { 0, 1, 2, 127, 4096, 1u << 31, UINT32_MAX };
	int fd = open("/dev/epd0", O_RDWR), done = 0;
	__u64 marker = 1;

	srand(getpid());
	while (rounds--) {
		unsigned long command = commands[rand() % COUNT(commands)];
		union {
			struct epdfb_refresh refresh;
			struct epdfb_wait wait;
			struct epdfb_damage damage;
			__u32 words[8];
		} argument = { .damage = { .markers = { 0 } } };
		int error;

		if (command == EPDFB_IOC_REFRESH)
			argument.refresh.rect = (struct epdfb_rect){ rand() % 99, 1, 9, 9 };
		else
			argument.wait.marker = command == EPDFB_IOC_CLAIM ? 1 : marker;
		if (rand() % 2)
			argument.words[rand() % 8] = odd[rand() % COUNT(odd)];
		if (command == EPDFB_IOC_WAIT)
			argument.wait.timeout_ms %= 2;

		error = call(fd, command, rand() % 16 ? &argument : NULL);
		CHECK(!error || error == EINVAL || error == EPERM || error == EBUSY ||
		      error == EFAULT || error == ETIMEDOUT || error == ENOTCONN ||
		      error == ESTALE || error == EALREADY || error == EPROTONOSUPPORT);
		if (!error && command == EPDFB_IOC_REFRESH) {
			CHECK(argument.refresh.marker >= marker);
			marker = argument.refresh.marker;
			done++;
		}
		if (!error && command == EPDFB_IOC_TAKE)
			CHECK(argument.damage.count <= EPDFB_MAX_RECTS);
		if (rand() % 64 == 0) {
			draw(rand() % info.width, rand() % info.height);
			close(fd);
			fd = open("/dev/epd0", O_RDWR);
		}
	}
	CHECK(done > 0);
	return failures > 0;
}

int main(int argc, char **argv)
{
	user = open("/dev/epd0", O_RDONLY);
	daemon_fd = open("/dev/epd0", O_RDWR);
	fbdev = open("/dev/fb0", O_RDWR | O_LARGEFILE);
	memset(&info, 0xff, sizeof(info));
	CHECK(call(user, EPDFB_IOC_INFO, &info) == 0 && info.reserved[8] == 0);
	if (argc > 1)
		return race(atoi(argv[1]));

	check_roles();
	check_mapping();
	check_arguments();
	check_damage();
	check_markers();
	printf("%zu bits: version %u, %s, %ux%u, stride %u, %.4s, depth %u, rotation %u\n",
	       sizeof(void *) * 8, info.version, info.panel, info.width, info.height, info.stride,
	       (char *)&info.format, info.depth, info.rotation);
	return failures > 0;
}
