# Sourced by the scripts that drive the game under Xvfb. PUZZLEWRIGHT_PROGRAM may name another build.
cd "$(dirname "${BASH_SOURCE[0]}")/.."
scripts/system-packages build run test scripts
[ -n "${PUZZLEWRIGHT_PROGRAM:-}" ] || cargo build --quiet --locked --bin puzzlewright
program=$(realpath "${PUZZLEWRIGHT_PROGRAM:-${CARGO_TARGET_DIR:-target}/debug/puzzlewright}")
home=$(mktemp -d)
probe=$home/probe.json
Xvfb -displayfd 3 -screen 0 1400x900x24 -nolisten tcp -noreset 3>"$home/display" 2>/dev/null &
server=$!
game=
trap 'kill $game $server; wait; rm -rf "$home"' EXIT
until [ -s "$home/display" ]; do sleep 0.1; done
DISPLAY=:$(cat "$home/display")
export DISPLAY PUZZLEWRIGHT_DATA=$home/puzzlewright XDG_RUNTIME_DIR=$home PUZZLEWRIGHT_PROBE=$probe WINIT_X11_SCALE_FACTOR=1
unset WAYLAND_DISPLAY

# Waits until a jq filter holds of what the game shows.
until_shown() {
    local tries=0
    until [ "$(jq "($1) | . != null and . != false" "$probe" 2>/dev/null)" = true ]; do
        [ $((tries += 1)) -lt 1200 ] || { echo "Waited in vain for $1" >&2; exit 1; }
        sleep 0.1
    done
}

# Waits until nothing moves but the island's own life.
rest() {
    local frame
    while frame=$(jq .frame "$probe"); sleep 0.7; do
        [ "$(jq "(.is_settled or .frame == $frame) and .jobs == 0" "$probe")" != true ] || break
    done
}

quit() {
    [ -z "$game" ] || { kill "$game"; wait "$game" || true; }
    game=
}

launch() {
    launch_by "$program" "$@"
}

# Starts the game by a whole command.
launch_by() {
    quit
    rm -f "$probe"
    "$@" &
    game=$!
    until_shown '.frame > 4'
    xdotool search --sync --onlyvisible --name '^Puzzlewright$' windowmove 0 0 windowfocus --sync
    rest
}

press() {
    until_shown ".buttons[\"$1\"]"
    # shellcheck disable=SC2046
    xdotool mousemove $(jq -r ".buttons[\"$1\"] | map(floor) | join(\" \")" "$probe") click 1
    rest
}

# Takes a picture of the window. The arguments are ImageMagick's, and end in a file's name.
capture() {
    import -window root -crop 1280x720+0+0 +repage "$@"
}
