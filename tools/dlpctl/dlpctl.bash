# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Completion for dlpctl. Commands and options come from its help, and names from
# sysfs, so that pressing Tab never talks to a controller.

_dlpctl_class=/sys/class/dlpc
_dlpctl_drm=/sys/class/drm

_dlpctl_offer() {
	mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen "$@" -- "$cur")
}

_dlpctl_files() {
	compopt -o filenames 2>/dev/null
	_dlpctl_offer -f
}

# Print the folder of $device, or of every local device if none was named.
_dlpctl_folders() {
	local folder

	for folder in "$_dlpctl_class"/*; do
		[[ -r $folder/label ]] || continue
		case ${device#/dev/} in
		"" | "${folder##*/}" | "$(<"$folder/label")") echo "$folder" ;;
		esac
	done
}

# Print the settings whose owner has this right, r or w.
_dlpctl_settings() {
	local folder

	_dlpctl_folders | while read -r folder; do
		find "$folder/" -maxdepth 2 -name power -prune -o -type f -perm "-u=$1" \
			! -name uevent ! -name dev ! -name '*_available' -printf '%P\n'
	done
}

_dlpctl_choices() {
	local folder

	_dlpctl_folders | while read -r folder; do
		cat "$folder/$1_available" 2>/dev/null
	done
}

_dlpctl_outputs() {
	local folder

	for folder in "$_dlpctl_drm"/card*-*; do
		[[ -e $folder ]] || continue
		folder=${folder##*/}
		echo "${folder#*-}"
	done
}

_dlpctl_value() {
	local folder

	case $1 in
	-d | --device)
		for folder in $(device='' _dlpctl_folders); do
			_dlpctl_offer -W "${folder##*/} $(printf %q "$(<"$folder/label")")"
		done
		;;
	--axis) _dlpctl_offer -W "columns rows both" ;;
	--fit) _dlpctl_offer -W "center scale crop" ;;
	--format) _dlpctl_offer -W "png bmp pbm pgm ppm pnm" ;;
	--led) _dlpctl_offer -W "red green blue" ;;
	--order) _dlpctl_offer -W "dlpc200 lightcrafter" ;;
	--raw) _dlpctl_offer -W "rgb24 gray monob" ;;
	--planes) _dlpctl_offer -W "frames color" ;;
	--sort) _dlpctl_offer -W "natural decimal" ;;
	--trigger)
		_dlpctl_offer -W "auto command external external_positive external_negative
			camera_positive camera_negative external_exposure"
		;;
	--video) _dlpctl_offer -W "$(_dlpctl_outputs)" ;;
	--rotate) _dlpctl_offer -W "90 180 270" ;;
	--size) [[ $verb == flash ]] || _dlpctl_offer -W "dlpc200 lightcrafter" ;;
	-o | --output | --from | --plan | --journal | --map | --gamma | --flat-field | --mask | --lut) _dlpctl_files ;;
	esac
}

_dlpctl_argument() {
	case $verb:${#arguments[@]} in
	:0) _dlpctl_offer -W "$(sed -n 's/^  \([a-z][a-z-]*\)  .*/\1/p' <<<"$help")" ;;
	get:* | watch:*) _dlpctl_offer -W "$(_dlpctl_settings r)" ;;
	set:0) _dlpctl_offer -W "$(_dlpctl_settings w)" ;;
	set:1) _dlpctl_offer -W "$(_dlpctl_choices "${arguments[0]}")" ;;
	generate:0) _dlpctl_offer -W "gray binary phase stripes checkerboard grid dots solid probe" ;;
	solution:0) _dlpctl_offer -W "list load save delete default" ;;
	guard:0) _dlpctl_offer -c ;;
	flash:0) _dlpctl_offer -W "write erase" ;;
	flash:1 | load:* | show:0 | convert:* | run:0 | firmware:0 | edid:0 | install:0 | \
		expose:* | stream:* | guard:* | capture:* | custom-sequence:0 | readback:[1-9]*)
		_dlpctl_files
		;;
	esac
}

_dlpctl() {
	local cur=${COMP_WORDS[COMP_CWORD]} device=${DLPC_DEVICE-} verb='' option='' glued=''
	local help word takes_value arguments=()

	COMPREPLY=()
	help=$("$1" --help 2>/dev/null) || return
	# Bash splits words at = and at the colons of an address.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		takes_value="[ ]$word(, --[a-z-]+)? [A-Z]"
		if [[ $word == = ]]; then
			continue
		elif [[ $word == : ]]; then
			glued=yes
		elif [[ $glued ]]; then
			glued=
		elif [[ $option ]]; then
			[[ $option != -d && $option != --device ]] || device=$word
			option=
		elif [[ $word == -[-a-z]* ]]; then
			[[ ! $help =~ $takes_value ]] || option=$word
		elif [[ $verb ]]; then
			arguments+=("$word")
		elif [[ $word != help ]]; then
			verb=$word
			help+=$'\n'$("$1" help "$verb" 2>/dev/null)
		fi
	done

	[[ $cur != = ]] || cur=
	if [[ $option ]]; then
		_dlpctl_value "$option"
	elif [[ $cur == -* ]]; then
		_dlpctl_offer -W "$(sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")"
	elif [[ ! $glued ]]; then
		_dlpctl_argument
	fi
}

complete -F _dlpctl dlpctl
