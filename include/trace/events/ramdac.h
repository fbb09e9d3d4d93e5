/* SPDX-License-Identifier: GPL-2.0-only */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM ramdac

#if !defined(_TRACE_RAMDAC_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_RAMDAC_H

#include <linux/device.h>
#include <linux/tracepoint.h>

#include <drm/drm_rect.h>

#define RAMDAC_TRACE_NAME_LEN	32

/* @rect was compared with video memory, and @bytes of it were passed to the board. */
TRACE_EVENT(ramdac_upload,
	TP_PROTO(const struct device *dev, bool overlay, const struct drm_rect *rect, u32 bytes),
	TP_ARGS(dev, overlay, rect, bytes),
	TP_STRUCT__entry(
		__array(char, dev, RAMDAC_TRACE_NAME_LEN)
		__field(bool, overlay)
		__field(int, x)
		__field(int, y)
		__field(int, width)
		__field(int, height)
		__field(u32, bytes)
	),
	TP_fast_assign(
		strscpy(__entry->dev, dev_name(dev), RAMDAC_TRACE_NAME_LEN);
		__entry->overlay = overlay;
		__entry->x = rect->x1;
		__entry->y = rect->y1;
		__entry->width = drm_rect_width(rect);
		__entry->height = drm_rect_height(rect);
		__entry->bytes = bytes;
	),
	TP_printk("%s %s %dx%d+%d+%d bytes=%u", __entry->dev,
		  __entry->overlay ? "overlay" : "picture", __entry->width, __entry->height,
		  __entry->x, __entry->y, __entry->bytes)
);

/* The console's characters in @cells were drawn as pixels, after moving up by @scroll rows. */
TRACE_EVENT(ramdac_text,
	TP_PROTO(const struct device *dev, const struct drm_rect *cells, int scroll),
	TP_ARGS(dev, cells, scroll),
	TP_STRUCT__entry(
		__array(char, dev, RAMDAC_TRACE_NAME_LEN)
		__field(int, column)
		__field(int, row)
		__field(int, columns)
		__field(int, rows)
		__field(int, scroll)
	),
	TP_fast_assign(
		strscpy(__entry->dev, dev_name(dev), RAMDAC_TRACE_NAME_LEN);
		__entry->column = cells->x1;
		__entry->row = cells->y1;
		__entry->columns = drm_rect_width(cells);
		__entry->rows = drm_rect_height(cells);
		__entry->scroll = scroll;
	),
	TP_printk("%s %dx%d+%d+%d scroll=%d", __entry->dev, __entry->columns, __entry->rows,
		  __entry->column, __entry->row, __entry->scroll)
);

/* A load of the chip's table has ended. */
TRACE_EVENT(ramdac_table_load,
	TP_PROTO(const struct device *dev, unsigned int entries, int error),
	TP_ARGS(dev, entries, error),
	TP_STRUCT__entry(
		__array(char, dev, RAMDAC_TRACE_NAME_LEN)
		__field(unsigned int, entries)
		__field(int, error)
	),
	TP_fast_assign(
		strscpy(__entry->dev, dev_name(dev), RAMDAC_TRACE_NAME_LEN);
		__entry->entries = entries;
		__entry->error = error;
	),
	TP_printk("%s entries=%u error=%d", __entry->dev, __entry->entries, __entry->error)
);

/* A vblank is reported, by the board's interrupt or else by the timer. */
TRACE_EVENT(ramdac_vblank,
	TP_PROTO(const struct device *dev, bool irq),
	TP_ARGS(dev, irq),
	TP_STRUCT__entry(
		__array(char, dev, RAMDAC_TRACE_NAME_LEN)
		__field(bool, irq)
	),
	TP_fast_assign(
		strscpy(__entry->dev, dev_name(dev), RAMDAC_TRACE_NAME_LEN);
		__entry->irq = irq;
	),
	TP_printk("%s source=%s", __entry->dev, __entry->irq ? "irq" : "timer")
);

#endif /* _TRACE_RAMDAC_H */

#include <trace/define_trace.h>
