# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Debian's archive for $release and $arch, through an apt with a private state.
# So it needs no root and leaves dpkg alone. Include common.sh first.
# shellcheck disable=SC2154 # the including script sets them

# Print the host's files of sources.
source_files() {
	local list parts

	eval "$(apt-config shell list Dir::Etc::SourceList/f parts Dir::Etc::SourceParts/d)"
	printf '%s\n' "$list" "$parts"*.{list,sources}
}

# Point $apt at fresh lists, from the mirrors that the host uses. Runs that
# overlap share the lists, and hold a lock until close_archive.
open_archive() {
	local file

	state=$cache/apt-$release$suffix
	mkdir -p "$state"/{lists/partial,sources,cache}
	exec 8>"$state.lock"
	flock 8
	apt=(-o "APT::Architecture=$arch" -o "APT::Architectures=$arch,$host_arch"
		-o "Dir::State::Lists=$state/lists" -o Dir::State::status=/dev/null
		-o "Dir::Cache=$state/cache" -o Dir::Cache::pkgcache=pkgcache.bin
		-o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$state/sources"
		-o Acquire::Languages=none -o Acquire::Retries=3 -o Debug::NoLocking=true
		-o "APT::Sandbox::User=$(id -un)" -c "$board/apt.conf")
	[ -z "$(find "$state" -maxdepth 1 -name updated -mmin -60)" ] || return 0

	say "Reading Debian's package lists for $arch"
	rm -f "$state"/sources/*
	while read -r file; do
		[ -r "$file" ] || continue
		# Other vendors' archives do not follow Debian's releases.
		[ "$release" = "$host_release" ] || grep -qE " $host_release( |$)" "$file" || continue
		sed "s/\b$host_release\b/$release/g" "$file" >"$state/sources/${file##*/}"
	done < <(source_files)
	logged apt-get "${apt[@]}" update -qq || say "Going on with the lists that could be read"
	apt-cache "${apt[@]}" show libc6 &>/dev/null ||
		archive_failed "no package list of Debian $release for $arch could be read" "$NO_NETWORK"
	touch "$state/updated"
}

close_archive() {
	exec 8>&-
}

# archive_failed WHAT ADVICE. The lists may be to blame, so the next run reads them again.
archive_failed() {
	rm -f "$state/updated"
	# A full disk is explained by cached().
	! nearly_full "$cache" || exit 1
	set_up_failed "$@"
}

download() {
	logged apt-get "${apt[@]}" download "$@"
}

# first_download kernel|source SERIES COMMAND...: run COMMAND with the packages of
# each version that the lists have whole, until it succeeds. $chosen then has them.
first_download() {
	local what=$1 series=$2 choices

	shift 2
	choices=$({ apt-cache "${apt[@]}" show '?name("^linux-(image|headers|kbuild|source)-")' || true; } |
		/usr/bin/python3 -B "$board/choose.py" "$what" "$series" "$arch" "$host_arch")
	[ -n "$choices" ] ||
		archive_failed "Debian $release has no whole $what of Linux $series for $arch" \
			"A kernel takes its image, both header packages and kbuild. Check that apt's" \
			"sources have $release and $release-security, or try again in some hours."
	while read -r -a chosen; do
		say "Fetching ${chosen[0]}"
		! "$@" "${chosen[@]}" </dev/null || return 0
		! nearly_full "$cache" || exit 1
		rm -f ./*.deb
	done <<<"$choices"
	archive_failed "no $what of Linux $series for $arch could be downloaded" "$NO_NETWORK"
}
