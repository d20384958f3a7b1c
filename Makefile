# SPDX-License-Identifier: MIT
# The front door. Kbuild describes the modules, and tools/Makefile user space.

# KERNEL_SRC is the name that Yocto uses.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
DIR ?= $(or $(PWD),$(CURDIR))
prefix ?= /usr/local
bindir ?= $(prefix)/bin
udevrulesdir ?= $(prefix)/lib/udev/rules.d

# Debian's own Python is the one that sees Debian's packages.
python = PYTHONPATH=tools:tests PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3
board = $(python) -m board.$(1)
harness = $(python) -m harness.$(1)
option = $(if $($(1)),--$(2) '$($(1))')
kernel = $(call option,KERNEL,kernel)
setup = tools/board/setup.sh demo $(if $(filter debug,$(KERNEL)),test) $(filter armhf,$(KERNEL))
choice = $(kernel) $(call option,SUITE,suite) $(call option,JOBS,jobs) $(call option,SEED,seed)

# The modules of each KDIR get a folder of their own.
module_folder = build/modules/$(subst /,-,$(patsubst /%,%,$(abspath $(KDIR))))

tools = -C tools O='$(CURDIR)/build/tools' prefix='$(prefix)'
engines = scripts/install-engines.sh $@ '$(DESTDIR)' '$(prefix)'
installer = scripts/install.sh $@ '$(DESTDIR)' '$(udevrulesdir)'

# These are taken from the command line alone, never from the environment.
$(foreach name,DTS FILES IMAGES JOBS KERNEL PARTS RUN SECONDS SEED SUITE TARGETS, \
	$(if $(filter environment,$(origin $(name))),$(eval undefine $(name))))

# RUN goes to the board as it was typed, but $$ is one $, as everywhere in make.
unexport RUN
shell: export DLPC_RUN := $(subst $$$$,$$,$(value RUN))

MAKEFLAGS += --no-print-directory
.PHONY: all modules tools board-modules demo shell test soak fuzz coverage bench lint format clean clean-cache help
.PHONY: install modules_install uninstall deb check-dt check-release

all: modules tools ## Build the modules and the tools

modules: ## Build the modules for the running kernel, or for KDIR=
	+@scripts/modules.sh '$(KDIR)' '$(module_folder)'
	@echo 'The modules are in $(module_folder)/drivers/dlpc'

tools: ## Build libdlpc, dlpctl and lightcrafter-sim in build/tools
	@$(MAKE) $(tools)

install: all ## Install the modules, the tools and the udev rules [prefix=] [DESTDIR=] [KDIR=]
	@$(engines)
	@$(MAKE) $(tools) install
	@$(installer) '$(module_folder)' '$(bindir)'

modules_install: modules ## Install the modules alone, through kbuild [INSTALL_MOD_PATH=] [KDIR=]
	+@scripts/modules.sh '$(KDIR)' '$(module_folder)' modules_install

uninstall: ## Remove what install put there, from every kernel [prefix=] [DESTDIR=]
	@$(engines)
	@$(MAKE) $(tools) uninstall
	@$(installer)

deb: ## Build the Debian packages in build/deb
	@tools/board/setup.sh deb
	@scripts/deb.sh build/deb

board-modules: ## Build the modules for the virtual board [KERNEL=stock|debug|6.1|armhf|rt]
	@$(setup)
	@$(call board,modules) $(kernel)

demo: ## Project patterns on simulated controllers, and save a picture [IMAGES="a.png b.bmp"]
	@$(setup)
	@$(call board,demo) $(kernel) -- $(IMAGES)

shell: ## Get a prompt on the virtual board, or RUN='COMMAND' there, in this folder or DIR= [DTS=] [KERNEL=]
	@$(setup) </dev/null
	@$(call board,shell) $(kernel) $(call option,DTS,dts) --run="$$DLPC_RUN" '$(DIR)'

check-dt: ## Check the controllers of DTS=FILE, a tree or an overlay, against the bindings
	@tools/board/setup.sh dt
	@$(call board,check_dt) $(call option,DTS,dts) '$(DIR)'

test: ## Run the tests [SUITE=NAME] [KERNEL=host|stock|debug|6.1|armhf|rt] [JOBS=] [SEED=]
	@$(setup) test
	@$(call harness,test) $(choice)

check-release: ## Prove the packages, make install and the builds for other kernels [SUITE=] [JOBS=]
	@$(setup) test armhf deb release
	@$(call harness,release) $(call option,SUITE,suite) $(call option,JOBS,jobs)

soak: ## Run the tests at length, with a random seed; options as for test
	@$(setup) test
	@$(call harness,test) --soak $(choice)

fuzz: ## Fuzz the parsers [TARGETS=] [SECONDS=300, for each] [JOBS=] [SEED=]
	@$(setup) test
	@$(call harness,fuzz) $(call option,SECONDS,seconds) $(call option,JOBS,jobs) \
		$(call option,SEED,seed) $(TARGETS)

coverage: ## Run the tests and report line coverage; options as for test
	@$(setup) test
	@$(call harness,coverage) $(choice)

bench: ## Measure speed against spidev and the wire's floor [PARTS=] [KERNEL=] [JOBS=]
	@$(setup)
	@$(python) -m bench $(kernel) $(call option,JOBS,jobs) $(PARTS)

lint: ## Check the style and run the static checkers [FILES=]
	@$(setup) lint
	@$(call harness,lint) $(FILES)

format: ## Lay out the C files with clang-format [FILES=]
	@$(setup) lint
	@$(call harness,lint) --format $(FILES)

clean: ## Remove build/
	rm -rf build

clean-cache: ## Remove the kernels and the board's packages, so that the newest are fetched
	@tools/board/fetch.sh clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-14s %s\n", $$1, $$2 }' Makefile
