# SPDX-License-Identifier: MIT
# Builds libdlpc, dlpctl and the LightCrafter simulator into $(O).

VERSION := 1.2.0
SONAME := libdlpc.so.$(firstword $(subst ., ,$(VERSION)))
SHARED := libdlpc.so.$(VERSION)

O ?= ../build/tools
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
INSTALL ?= install

prefix ?= /usr/local
bindir ?= $(prefix)/bin
libdir ?= $(prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(prefix)/share
mandir ?= $(datadir)/man
pkgconfigdir ?= $(libdir)/pkgconfig
completiondir ?= $(datadir)/bash-completion/completions

# Each of these that is there is used, and defines its HAVE_ macro. OPTIONAL= leaves all out.
OPTIONAL := libjpeg libzip libdrm json-c libdeflate libcsv
FOUND := $(foreach name,$(filter-out libcsv,$(OPTIONAL)), \
	$(shell $(PKG_CONFIG) --exists $(name) && echo $(name)))
LIB_PACKAGES := $(strip libpng libtiff-4 expat $(FOUND))
# libcsv comes with no file for pkg-config, so the compiler is asked.
CSV_LIBS := $(if $(filter libcsv,$(OPTIONAL)),$(shell dir=$$(mktemp -d) && \
	echo 'int main(void) { return csv_init(0, 0); }' | $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
	-w -include csv.h -xc - -o "$$dir/probe" -lcsv 2>/dev/null && echo -lcsv; rm -rf "$$dir"))
FOUND += $(if $(CSV_LIBS),libcsv)
CTL_PACKAGES := json-c
pkg = $(or $(shell $(PKG_CONFIG) --libs $(1)), \
	$(error Install the development files of: $(1)))

# The project's own flags stay apart from those that a packager may replace.
OWN_CPPFLAGS := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	$(addprefix -DHAVE_,$(shell echo $(FOUND) | tr a-z- A-Z_)) \
	-DDLPC_VERSION_STRING='"$(VERSION)"' -I../include -I../include/uapi \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --silence-errors \
		--cflags $(LIB_PACKAGES) $(CTL_PACKAGES)))
OWN_CFLAGS := -std=gnu11 -pthread -fPIC -fvisibility=hidden -Wall -Wextra \
	-Wno-unused-parameter -Wshadow -Wmissing-prototypes -Wvla
LIB_LIBS = $(call pkg,$(LIB_PACKAGES)) $(CSV_LIBS) -lm
CTL_LIBS = $(call pkg,$(CTL_PACKAGES)) -lm
LINK = $(CC) -pthread $(CFLAGS) -Wl,--as-needed $(LDFLAGS)

objects = $(patsubst %.c,$(O)/obj/%.o,$(sort $(wildcard $(1)/*.c $(1)/*/*.c $(1)/*/*/*.c)))
LIB_OBJECTS := $(call objects,libdlpc)
# dlpctl has its own copy of the clock and the parser, which the library does not export.
CTL_OBJECTS := $(call objects,dlpctl) $(patsubst %,$(O)/obj/libdlpc/base/%.o,number wait)
SIM_OBJECTS := $(call objects,lightcrafter-sim)

PROGRAMS := dlpctl $(if $(SIM_OBJECTS),lightcrafter-sim)
HEADERS := $(wildcard ../include/dlpc/*.h)
MANUALS := $(wildcard */*.1)
COMPLETIONS := $(wildcard */*.bash)

Q := $(if $(V),,@)
say = $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,@printf '  %-7s %s\n' $(1) $(2))

all: $(O)/libdlpc.so $(O)/libdlpc.a $(O)/dlpc.pc \
	$(PROGRAMS:%=$(O)/%) $(PROGRAMS:%=$(O)/install/%)

# Its date changes with the packages found, which builds everything again.
$(O)/obj/packages: FORCE
	@mkdir -p $(@D)
	@echo $(FOUND) | cmp -s - $@ || echo $(FOUND) >$@

$(O)/obj/%.o: %.c Makefile $(O)/obj/packages
	$(call say,CC,$<)
	@mkdir -p $(@D)
	$(Q)$(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(OWN_CFLAGS) $(CFLAGS) -MMD -MP -MT $@ -c -o $@ $<

$(O)/$(SHARED): $(LIB_OBJECTS) libdlpc/libdlpc.map
	$(call say,LD,$(@F))
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) \
		-Wl,--version-script,libdlpc/libdlpc.map -o $@ $(LIB_OBJECTS) $(LIB_LIBS)

$(O)/libdlpc.so: $(O)/$(SHARED)
	$(Q)ln -sf $(SHARED) $(O)/$(SONAME)
	$(Q)ln -sf $(SONAME) $@

$(O)/libdlpc.a: $(LIB_OBJECTS)
	$(call say,AR,$(@F))
	@rm -f $@
	$(Q)$(AR) qcs $@ $^

# A program is linked twice: to run beside its library, and to be installed.
$(O)/dlpctl $(O)/install/dlpctl: $(CTL_OBJECTS)
$(O)/lightcrafter-sim $(O)/install/lightcrafter-sim: $(SIM_OBJECTS)
$(PROGRAMS:%=$(O)/%): RPATH := -Wl,-rpath,'$$ORIGIN'
$(PROGRAMS:%=$(O)/%) $(PROGRAMS:%=$(O)/install/%): $(O)/libdlpc.so
	$(call say,LD,$(subst $(O)/,,$@))
	@mkdir -p $(@D)
	$(Q)$(LINK) $(RPATH) -o $@ $(filter %.o,$^) $(O)/libdlpc.so $(CTL_LIBS) $(LIB_LIBS)

# Written each time, because it depends on the directories asked for.
$(O)/dlpc.pc: libdlpc/dlpc.pc.in FORCE
	@mkdir -p $(@D)
	$(Q)sed -e 's|@prefix@|$(prefix)|' -e 's|@libdir@|$(libdir)|' \
		-e 's|@includedir@|$(includedir)|' -e 's|@version@|$(VERSION)|' \
		-e 's|@packages@|$(LIB_PACKAGES)|' -e 's|@libs@|$(strip $(CSV_LIBS) -lm)|' $< >$@.new
	@mv -f $@.new $@

install: all
	$(INSTALL) -D -m 755 -t "$(DESTDIR)$(bindir)" $(PROGRAMS:%=$(O)/install/%)
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(libdir)" $(O)/$(SHARED) $(O)/libdlpc.a
	ln -sf $(SHARED) "$(DESTDIR)$(libdir)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(libdir)/libdlpc.so"
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(pkgconfigdir)" $(O)/dlpc.pc
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(includedir)" ../include/dlpc.h
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(includedir)/dlpc" $(HEADERS)
	$(INSTALL) -D -m 644 -t "$(DESTDIR)$(includedir)/linux" ../include/uapi/linux/dlpc.h
	$(if $(MANUALS),$(INSTALL) -D -m 644 -t "$(DESTDIR)$(mandir)/man1" $(MANUALS))
	$(foreach f,$(COMPLETIONS),$(INSTALL) -D -m 644 $(f) \
		"$(DESTDIR)$(completiondir)/$(basename $(notdir $(f)))" &&) true

remove = rm -f $(foreach f,$(2),"$(DESTDIR)$(1)/$(f)")

uninstall:
	$(call remove,$(bindir),$(PROGRAMS))
	$(call remove,$(libdir),$(SHARED) $(SONAME) libdlpc.so libdlpc.a)
	$(call remove,$(pkgconfigdir),dlpc.pc)
	$(call remove,$(includedir),dlpc.h linux/dlpc.h $(HEADERS:../include/%=%))
	$(call remove,$(mandir)/man1,$(notdir $(MANUALS)))
	$(call remove,$(completiondir),$(basename $(notdir $(COMPLETIONS))))
	[ ! -d "$(DESTDIR)$(includedir)/dlpc" ] || \
		rmdir --ignore-fail-on-non-empty "$(DESTDIR)$(includedir)/dlpc"

clean:
	rm -rf $(O)/obj $(O)/install $(O)/libdlpc.* $(O)/dlpc.pc $(PROGRAMS:%=$(O)/%)

# For the linter and the tests, which compile with the same flags.
print-cflags:
	@printf '%s\n' $(OWN_CPPFLAGS) $(OWN_CFLAGS)

print-libs:
	@printf '%s\n' -pthread $(LIB_LIBS)

help:
	@echo 'all        the library and the programs, into O=$(O); V=1 shows commands'
	@echo 'install    into DESTDIR and prefix=$(prefix)'
	@echo 'uninstall  remove what install put there'
	@echo 'clean      remove what was built'
	@echo 'print-cflags, print-libs  the flags that compile and link the library'

-include $(patsubst %.o,%.d,$(LIB_OBJECTS) $(CTL_OBJECTS) $(SIM_OBJECTS))

.PHONY: all install uninstall clean print-cflags print-libs help FORCE
.DELETE_ON_ERROR:
