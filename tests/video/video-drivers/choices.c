// SPDX-License-Identifier: MIT
/* The mode and the format that each driver gets, and what the user is told. */
#include <errno.h>
#include <string.h>

#include "card.h"

#define TELEVISION "148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync"
#define MODELINE "Modeline \"a name\"  36.00  608 656 688 800  684 687 697 750 +HSync -vsync\n"

static const struct dlpc_stream planes = { .depth = 1 };
static struct dlpc_video *video;

/* As drm_match_cea_mode(), which decides on the range. */
static bool sends(const drmModeModeInfo *mode)
{
	const drmModeModeInfo *sent = &card.mode;

	return sent->clock == mode->clock && sent->hdisplay == mode->hdisplay &&
	       sent->hsync_start == mode->hsync_start && sent->hsync_end == mode->hsync_end &&
	       sent->htotal == mode->htotal && sent->vdisplay == mode->vdisplay &&
	       sent->vsync_start == mode->vsync_start && sent->vsync_end == mode->vsync_end &&
	       sent->vtotal == mode->vtotal;
}

static bool sends_variant_of(const drmModeModeInfo *mode)
{
	const drmModeModeInfo *sent = &card.mode;

	return ALL(!sends(mode), sent->clock == mode->clock, sent->hdisplay == mode->hdisplay,
		   sent->vdisplay == mode->vdisplay, sent->htotal == mode->htotal,
		   sent->vtotal == mode->vtotal, sent->hsync_start < sent->hsync_end);
}

static void reopen(const struct model *model, const struct display *display,
		   struct dlpc_video_setup setup)
{
	dlpc_video_close(video);
	must(take(model, display, NULL, &setup, &video));
}

static void plug(const struct model *model, const struct display *display)
{
	reopen(model, display, (struct dlpc_video_setup){});
}

static void refuses(const struct model *model, const struct display *display,
		    struct dlpc_video_setup setup, int err, const char *why)
{
	dlpc_video_close(video);
	tap_ok(ALL(take(model, display, NULL, &setup, &video) == err, strstr(dlpc_error(), why),
		   !card.master),
	       "%s fails with '%s'", model->name, why);
}

static void test_exact(const struct model *model)
{
	plug(model, &hdmi_ycbcr);
	tap_ok(ALL(sends(&television_1080), card_property("Broadcast RGB") == 1,
		   card_property("max bpc") == 8, !show(video, 0x123456), card_pixel() == 0x123456,
		   !stream(video, planes)),
	       "%s gets the display's own mode at full range", model->name);
	tap_str(warnings, "", "and no warning");
}

static void test_doubts(void)
{
	plug(&vc4_old, &hdmi);
	tap_has(warnings, "no switch for limited range", "vc4 without its switch is in doubt");
	plug(&vc4_dpi, &dvi);
	tap_has(warnings, "6 bits of each colour, unless the overlay has rgb888",
		"its DPI has 6 bits");
	plug(&i915_dp, &dvi);
	tap_has(warnings, "no switch for dithering", "i915's DisplayPort may dither");
	plug(&nouveau, &hdmi);
	tap_ok(ALL(strstr(warnings, "no switch for limited range;"),
		   !card_property("dithering mode"), sends(&television_1080),
		   !stream(video, planes)),
	       "an unknown driver gets the general warning, and is not refused");
}

static void test_dw_hdmi(void)
{
	static const struct model *const models[] = { &rockchip, &rk3328, &allwinner, &imx6,
						      &imx8mp };

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		plug(models[i], &hdmi);
		tap_ok(ALL(sends_variant_of(&television_1080), !*warnings),
		       "dw-hdmi under %s gets no television's timing", models[i]->name);
	}
	plug(&rockchip, &hdmi_with_reduced);
	tap_ok(sends(&hdmi_with_reduced.modes[1]), "another that the display lists comes first");
	plug(&rockchip, &dvi);
	tap_ok(ALL(sends(&television_1080), !*warnings), "a DVI display keeps its own");
	plug(&rockchip, &hdmi_with_broken_edid);
	tap_ok(sends(&television_1080), "a broken EDID is not read past its end");
	reopen(&rockchip, &hdmi, (struct dlpc_video_setup){ .width = 640, .height = 480 });
	tap_ok(ALL(sends(&hdmi.modes[2]), !*warnings), "VGA has the full range");
	reopen(&rockchip, &hdmi, (struct dlpc_video_setup){ .timing = TELEVISION });
	tap_ok(ALL(sends(&television_1080), strstr(warnings, "black is sent as 16"),
		   stream(video, planes) == -EOPNOTSUPP),
	       "a television's timing that is given is sent, with its harm and without planes");
}

static int count_modes(const struct dlpc_video_output *output, void *data)
{
	return (int)output->mode_count;
}

static void test_amdgpu(void)
{
	struct dlpc_video_mode mode;

	reopen(&amdgpu, &hdmi_on_amdgpu, (struct dlpc_video_setup){ .width = 1024, .height = 768 });
	dlpc_video_get_mode(video, &mode);
	tap_ok(ALL(card.mode.hdisplay == 1024, card.mode.htotal != 2200, !mode.listed),
	       "amdgpu's scaled mode is not taken");
	tap_ok(ALL(strstr(warnings, "amdgpu dithers"), !strstr(warnings, "YCbCr"),
		   !stream(video, planes)),
	       "with RGB it dithers, and plays planes");
	reopen(&amdgpu, &hdmi_on_amdgpu, (struct dlpc_video_setup){ .width = 1280, .height = 720 });
	tap_ok(sends(&hdmi_on_amdgpu.modes[1]), "a small mode that the display has is taken");
	refuses(&amdgpu, &hdmi_on_amdgpu,
		(struct dlpc_video_setup){
			.timing = "148.5 1024 2008 2052 2200 768 1084 1089 1125" },
		-EINVAL, "would scale this timing");
	refuses(&amdgpu, &hdmi_on_amdgpu,
		(struct dlpc_video_setup){ .timing = "148.5 1024 1048 1184 2200 768 771 777 1125" },
		-EINVAL, "change a total");
	tap_eq(dlpc_list_video_outputs(NULL, count_modes, NULL), 2, "a scaled mode is not listed");

	plug(&amdgpu, &dvi);
	tap_ok(!strstr(warnings, "YCbCr"), "a DVI display gets RGB");
	plug(&amdgpu, &hdmi_ycbcr);
	tap_has(warnings, "amdgpu sends YCbCr", "one that offers YCbCr gets that");
	tap_ok(ALL(stream(video, planes) == -EOPNOTSUPP, strstr(dlpc_error(), "YCbCr"),
		   strstr(dlpc_error(), "DLPC_STREAM_INEXACT")),
	       "then bit planes are refused");
	tap_eq(stream(video, (struct dlpc_stream){ .depth = 1, .flags = DLPC_STREAM_INEXACT }), 0,
	       "unless it is told to go on");
	tap_ok(ALL(!show(video, 0xffffff), !stream(video, (struct dlpc_stream){ .depth = 8 })),
	       "pictures and greys are not");
}

static int note_pixel(const struct dlpc_video_frame *frame, void *pixel)
{
	*(uint32_t *)pixel = card_pixel();
	return 1;
}

static void test_tilcdc(void)
{
	uint32_t pixel = 0;
	const struct dlpc_stream red = {
		.depth = 8,
		.order = "rgb",
		.flags = DLPC_STREAM_LOOP,
		.shown = note_pixel,
		.shown_data = &pixel,
	};

	plug(&tilcdc, &hdmi_720);
	tap_ok(ALL(!show(video, 0xffffff), card_pixel() == 0xffffff, !show(video, 0x123456),
		   card_pixel() == 0x123456),
	       "a BeagleBone Black shows pictures, with red and blue in their places");
	stream(video, red);
	tap_eq(pixel, 0x010000, "so it does in a stream");
	tap_ok(sends_variant_of(&hdmi_720.modes[0]), "its black is 0");
	tap_ok(ALL(strstr(warnings, "16 data lines"), stream(video, planes) == -EOPNOTSUPP),
	       "it loses bits, so planes are refused");
	plug(&tilcdc, &hdmi_selectable);
	tap_ok(sends(&hdmi_selectable.modes[0]),
	       "a display that can be told the range keeps its mode");
	refuses(&tilcdc, &hdmi_720, (struct dlpc_video_setup){ .width = 1920, .height = 1080 },
		-EINVAL, "1920x1080 needs 30 Hz");
	reopen(&tilcdc, &hdmi_720,
	       (struct dlpc_video_setup){ .width = 1920, .height = 1080, .refresh_hz = 30 });
	tap_eq(show(video, 0xffffff), 0, "and that advice works");
	refuses(&tilcdc_rev1, &dvi, (struct dlpc_video_setup){}, -EOPNOTSUPP,
		"cannot send 8 bits a colour");
}

static void test_timings(void)
{
	static const struct {
		const char *timing;
		const char *why;
	} wrong[] = {
		{ .timing = "", .why = "eight numbers" },
		{ .timing = "36 608 656 688 800 684 687 697", .why = "eight numbers" },
		{ .timing = "36 608 656 688 65536 684 687 697 750", .why = "from 1 to 65535" },
		{ .timing = "0 608 656 688 800 684 687 697 750", .why = "above 0" },
		{ .timing = "36000 608 656 688 800 684 687 697 750", .why = "clock is in MHz" },
		{ .timing = "3600 608 656 688 800 684 687 697 750",
		  .why = "this timing's is 6000" },
		{ .timing = "36 608 48 32 112 684 3 10 53", .why = "horizontal numbers must rise" },
		{ .timing = "36 608 656 688 800 684 687 697 696",
		  .why = "vertical numbers must rise" },
		{ .timing = "36 608 656 688 800 684 687 697 750 interlace",
		  .why = "not 'interlace'" },
	};
	struct dlpc_video_mode mode;

	refuses(&rk3328, &dvi, (struct dlpc_video_setup){ .width = 608, .height = 684 }, -EINVAL,
		"takes a whole timing");
	reopen(&rk3328, &dvi, (struct dlpc_video_setup){ .timing = MODELINE });
	dlpc_video_get_mode(video, &mode);
	tap_ok(ALL(mode.width == 608, mode.height == 684, mode.refresh_millihz == 60000,
		   card.mode.hsync_start == 656, card.mode.vsync_end == 697,
		   card.mode.flags == (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC)),
	       "a timing gives a card one of its clocks");
	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		refuses(&i915, &dvi, (struct dlpc_video_setup){ .timing = wrong[i].timing },
			-EINVAL, wrong[i].why);
	refuses(&i915, &dvi, (struct dlpc_video_setup){ .timing = TELEVISION, .refresh_hz = 50 },
		-EINVAL, "its own size and rate");
}

void test_choices(void)
{
	test_exact(&vc4);
	test_exact(&i915);
	test_doubts();
	test_dw_hdmi();
	test_amdgpu();
	test_tilcdc();
	test_timings();
	plug(&vc4, &hdmi);
	dlpc_video_close(video);
	tap_ok(ALL(!card.enabled, !card.master),
	       "closing switches the CRTC off, and drops the master");
}
