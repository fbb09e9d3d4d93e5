// SPDX-License-Identifier: GPL-2.0-only
/*
 * The list of chip families
 */

#include <linux/array_size.h>
#include <linux/err.h>
#include <linux/limits.h>
#include <linux/property.h>

#include "ramdac_chips.h"

static const struct ramdac_chip * const ramdac_families[] = {
	ramdac_am8151a_chips,
	ramdac_hd153109_chips,
	ramdac_hdl380x_chips,
	ramdac_ne515x_chips,
	ramdac_usc185x_chips,
};

/* Find the chip that comes first in the node's compatible list, or give NULL or an ERR_PTR(). */
const struct ramdac_chip *ramdac_chip_match(const struct fwnode_handle *node)
{
	const struct ramdac_chip *chip, *best = NULL;
	int i, rank, best_rank = INT_MAX;

	for (i = 0; i < ARRAY_SIZE(ramdac_families); i++) {
		for (chip = ramdac_families[i]; chip->compatible; chip++) {
			rank = fwnode_property_match_string(node, "compatible", chip->compatible);
			if (rank == -ENOMEM)
				return ERR_PTR(rank);
			if (rank >= 0 && rank < best_rank) {
				best = chip;
				best_rank = rank;
			}
		}
	}

	return best;
}
