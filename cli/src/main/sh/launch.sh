# shellcheck shell=bash
# How Searchlight starts, from a package and from a checkout alike. docs/install.md lists the variables that it reads.

fail() {
  echo "searchlight: $1" >&2
  exit 1
}

# Sets java, java_version, and the flags that go with those in jvm.args.
find_java() {
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  local remedy='Install Java 17 or later, or set JAVA_HOME to its folder.' number='version "(1\.)?([0-9]+)'
  command -v "$java" >/dev/null || fail "cannot find $java. $remedy"
  java_version=$("$java" -fullversion 2>&1) || true # unlike -version, this starts no JVM
  [[ $java_version =~ $number ]] || fail "$java does not run: $java_version. $remedy"
  ((BASH_REMATCH[2] >= 17)) || fail "$(command -v "$java") is Java ${BASH_REMATCH[2]}. $remedy"
  if ((BASH_REMATCH[2] >= 25)); then # its archive also holds the classes linked, and profiles for the compilers
    make_archive=-XX:AOTCacheOutput use_archive=-XX:AOTCache
    trial_backend=scalar # it cannot hold the classes of a module that was loaded late, as the Vector API is
  else
    make_archive=-XX:ArchiveClassesAtExit use_archive=-XX:SharedArchiveFile trial_backend=auto
  fi

  # In the C locale, or one that is not installed, Java cannot open a file whose name is not ASCII.
  case $(locale charmap 2>/dev/null) in
    ANSI_X3.4-1968 | US-ASCII | '') export LC_ALL=C.UTF-8 ;;
  esac
  case " ${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} " in
    *' -XX:+Use'*'GC '*) collector= ;;
    *) collector=-XX:+UseSerialGC ;;
  esac
}

# with_dots LOG COMMAND...
with_dots() {
  "${@:2}" </dev/null >>"$1" 2>&1 &
  local step=$! ticks=0
  trap 'kill "$step" 2>/dev/null; echo >&2; exit 130' INT TERM
  while kill -0 "$step" 2>/dev/null; do
    sleep 0.2
    ((++ticks % 10)) || printf . >&2
  done
  trap - INT TERM
  wait "$step"
}

# use_package FOLDER CACHE sets jar, flags and classes, which is where this package's archive for this Java belongs.
use_package() {
  jar=$1/lib/searchlight-cli.jar
  flags=("@$1/lib/jvm.args" ${collector:+"$collector"})
  local cache=${SEARCHLIGHT_CACHE-$2} key
  key=$(cksum <<<"$jar $(date -r "$jar" +%s) $java_version")
  classes=${cache:+$cache/classes-${key%% *}.jsa}
}

# Keeps the classes of a small search ready to be mapped into memory, which saves seconds at every start.
# An empty archive tells other starts that one is being made, or that this Java cannot make one.
archive_classes() (
  [ -n "$classes" ] && [ ! -e "$classes" ] || return 0
  { mkdir -p "${classes%/*}" && (set -o noclobber && : >"$classes"); } 2>/dev/null || return 0
  trial=$classes.trial
  trap 'rm -rf "$trial" "$classes"' EXIT
  printf 'Preparing for faster starts (once) ' >&2
  find "${classes%/*}" -maxdepth 1 -name 'classes-*.jsa' -atime +30 -delete 2>/dev/null || true
  if mkdir -p "$trial" &&
    with_dots /dev/null "$java" "${flags[@]}" -jar "$jar" \
      simulate --out "$trial" --beams 1 --channels 64 --band 5 --seconds 6 --bursts 1 &&
    with_dots /dev/null "$java" "${flags[@]}" "$make_archive=$trial/classes.jsa" -jar "$jar" \
      search "$trial/beam-0000.fil" --backend "$trial_backend" --out "$trial/out" &&
    mv -f "$trial/classes.jsa" "$classes" 2>/dev/null; then
    echo ' done.' >&2
  else
    echo ' not possible here, which costs only time.' >&2
  fi
  trap 'rm -rf "$trial"' EXIT
)

launch() {
  if [ -t 2 ]; then flags+=(-Dsearchlight.terminal=true); fi
  if [ -s "$classes" ]; then flags+=("$use_archive=$classes"); fi
  # An archive that does not suit the user's flags is simply not used.
  if [ "$use_archive" = -XX:AOTCache ]; then flags+=('-Xlog:aot*=off:stderr'); fi
  local user_flags
  read -r -d '' -a user_flags <<<"${JAVA_OPTS:-}" || true
  exec "$java" "${flags[@]}" ${user_flags[@]+"${user_flags[@]}"} -jar "$jar" "$@"
}
