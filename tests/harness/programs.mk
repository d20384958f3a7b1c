# SPDX-License-Identifier: MIT
# Builds PROGRAMS into $(O). Each is a path from the top of the checkout, and is
# made of PATH.c or PATH/*.c, tests/lib/*.c, and the libdlpc that lies in $(O).
# With BARE=1 only the C library is at hand.

flags := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -Werror -pthread -D_FILE_OFFSET_BITS=64 \
	 -Iinclude -Iinclude/uapi -Itests/lib
libs := -lm

ifndef BARE
packages := libpng libtiff-4 expat zlib json-c libjpeg libzip libdrm
flags += $(shell $(PKG_CONFIG) --cflags $(packages))
libdlpc := $(O)/libdlpc.a
libs += -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(packages))
endif

objects = $(patsubst %.c,$(O)/objects/%.o,$(wildcard $(1).c $(1)/*.c))

all: $(PROGRAMS:%=$(O)/%)

.SECONDEXPANSION:
$(PROGRAMS:%=$(O)/%): $(O)/%: $$(call objects,$$*) $(O)/libtest.a $(libdlpc)
	mkdir -p $(@D)
	$(CC) $(LDFLAGS) -pthread -o $@ $^ $(libs)

$(O)/libtest.a: $(call objects,tests/lib) tests/lib
	rm -f $@
	$(shell $(CC) -print-prog-name=ar) rcs $@ $(filter %.o,$^)

$(O)/objects/%.o: %.c tests/harness/programs.mk
	mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) -MMD -MP -MT $@ -c -o $@ $<

-include $(patsubst %.o,%.d,$(foreach path,tests/lib $(PROGRAMS),$(call objects,$(path))))
