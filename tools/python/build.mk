# SPDX-License-Identifier: MIT
# The package's compiled parts, with libdlpc built in. setup.py and the tests run
#   make -C tools -f python/build.mk PYTHON_CFLAGS=... python

include Makefile

EXT_OBJECTS := $(call objects,python)
$(EXT_OBJECTS): OWN_CPPFLAGS += $(PYTHON_CFLAGS)

python: $(O)/python/dlpc/_ext.so $(O)/python/dlpc/lightcrafter-sim

# The library's names stay inside, apart from those of any other copy in the process.
$(O)/python/dlpc/_ext.so: KIND := -shared -Wl,--exclude-libs,libdlpc.a
$(O)/python/dlpc/_ext.so: $(EXT_OBJECTS)
$(O)/python/dlpc/lightcrafter-sim: $(SIM_OBJECTS)
$(O)/python/dlpc/_ext.so $(O)/python/dlpc/lightcrafter-sim: $(O)/libdlpc.a
	$(call say,LD,python/$(@F))
	@mkdir -p $(@D)
	$(Q)$(LINK) $(KIND) -o $@ $(filter %.o,$^) $(O)/libdlpc.a $(LIB_LIBS)

# All of the package in one folder, for the tests and the benchmark.
PACKAGE := $(patsubst %,$(O)/%,$(wildcard python/dlpc/*.py))
python-package: python $(PACKAGE)
$(PACKAGE): $(O)/%: %
	@mkdir -p $(@D)
	$(Q)cp $< $@

-include $(EXT_OBJECTS:.o=.d)

.PHONY: python python-package
