// SPDX-License-Identifier: GPL-2.0-only
/*
 * A double-buffered palette animation at 320x200, through SDL 1.2. It draws the left half
 * in one colour and the right half in another, and swaps them for each line of its input.
 */

#include <err.h>
#include <stdio.h>

#include <SDL/SDL.h>

int main(void)
{
	SDL_Color colors[] = { { 0xc0, 0x60, 0x40 }, { 0x40, 0x80, 0xe0 }, { 0xc0, 0x60, 0x40 } };
	SDL_Surface *screen = NULL;
	char line[16];
	int step = 0;

	if (!SDL_Init(SDL_INIT_VIDEO))
		screen = SDL_SetVideoMode(320, 200, 8, SDL_HWSURFACE | SDL_HWPALETTE |
					  SDL_DOUBLEBUF | SDL_FULLSCREEN);
	if (!screen)
		errx(1, "%s", SDL_GetError());

	printf("%d bits, %s\n", SDL_GetVideoInfo()->vfmt->BitsPerPixel,
	       screen->flags & SDL_DOUBLEBUF ? "two pages" : "one page");
	fflush(stdout);

	/* Only the second page gets the picture, so it shows only if the flip works. */
	SDL_FillRect(screen, &(SDL_Rect) { 0, 0, 160, 200 }, 100);
	SDL_FillRect(screen, &(SDL_Rect) { 160, 0, 160, 200 }, 101);
	SDL_Flip(screen);
	do
		SDL_SetColors(screen, &colors[step++ % 2], 100, 2);
	while (fgets(line, sizeof(line), stdin));

	SDL_Quit();
	return 0;
}
