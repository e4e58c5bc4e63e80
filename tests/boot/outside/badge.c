// SPDX-License-Identifier: MIT
/* Shows a file on whatever screen is there, with a gray ramp in one corner. */
#include <epd/epd.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	struct epd_show_options corner = EPD_SHOW_OPTIONS_INIT;
	struct epd_pixels ramp = EPD_PIXELS_INIT;
	struct epd_screen *screen;
	uint8_t levels[32 * 64];
	size_t i;

	for (i = 0; i < sizeof(levels); i++)
		levels[i] = i % 64 * 4;
	ramp.data = levels;
	ramp.format = EPD_GRAY;
	ramp.width = 64;
	ramp.height = 32;
	corner.x = 8;
	corner.y = 16;
	corner.width = ramp.width;
	corner.height = ramp.height;

	if (argc != 2 || epd_open(NULL, &screen) || epd_show_file(screen, argv[1], NULL) ||
	    epd_show(screen, &ramp, &corner) || epd_close(screen)) {
		fprintf(stderr, "badge: %s\n", epd_error());
		return 1;
	}
	return 0;
}
