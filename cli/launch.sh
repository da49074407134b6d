# shellcheck shell=bash
# Builds a module of the checkout in TAKT_HOME if need be, and starts it with the Graal compiler on.

# shellcheck source=cli/jvm.sh
source "$TAKT_HOME/cli/jvm.sh"

fail() {
  echo "takt: $1" >&2
  exit 1
}

# Sets java, jdk_home and jdk (the feature version).
find_jdk() {
  java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
    fail "no Java found. Install JDK 17 or 25, or point JAVA_HOME at one."
  jdk_home=$(dirname "$(dirname "$(readlink -f "$java")")")
  jdk=$(feature_version "$jdk_home" 2>/dev/null) || true
  if [[ -z $jdk ]]; then
    # A version manager's shim; asking Java is slower.
    local settings
    settings=$("$java" -XshowSettings:properties -version 2>&1) || fail "$java does not start: $settings"
    jdk_home=$(sed -n 's/^ *java.home = //p' <<<"$settings")
    jdk=$(sed -n 's/^ *java.specification.version = \([0-9]*\).*/\1/p' <<<"$settings")
  fi
  ((jdk >= 17)) || fail "$java is too old. Install JDK 17 or 25, or point JAVA_HOME at one."
}

# is_current MODULE: whether it was built in this place, for this JDK, after the last change to a source.
is_current() {
  local stamp="$TAKT_HOME/$1/target/launch-jdk$jdk/class-path"
  [[ -f $stamp && -f $runtime/made-from ]] || return 1
  grep -qxF "$(grep '^JAVA_VERSION=' "$runtime/release")" "$jdk_home/release" || return 1
  grep -qF "$TAKT_HOME/runtime/target/" "$stamp" || return 1
  [[ -z $(find "$TAKT_HOME"/{pom.xml,cli/link-runtime,config/{profiles,schemas},scripts/*.d.ts} "$TAKT_HOME"/*/{pom.xml,src/main} -newer "$stamp" -print -quit) ]]
}

build() {
  command -v mvn >/dev/null || fail "Maven is needed to build Takt. Install it (Debian: apt-get install maven)."
  echo "takt: building; the first time, this downloads the libraries and takes a few minutes" >&2
  local output
  output=$(cd "$TAKT_HOME" && JAVA_HOME=$jdk_home mvn -B -q -Dmaven.test.skip -Dtakt.archive.skip -pl "cli,$1" -am package 2>&1 </dev/null) ||
    fail "the build failed:"$'\n'"$output"
}

# launch MODULE MAIN_CLASS [ARGUMENT...]
launch() {
  local module=$1 main=$2 java jdk jdk_home runtime
  shift 2
  find_jdk
  runtime=$TAKT_HOME/cli/target/launch-jdk$jdk/runtime
  if ! is_current "$module"; then
    (
      # Two starts at once must not build into each other.
      if command -v flock >/dev/null; then flock 9; fi
      is_current "$module" || build "$module"
    ) 9<"$TAKT_HOME/pom.xml"
  fi

  local built="$TAKT_HOME/$module/target/launch-jdk$jdk" jars=("$TAKT_HOME/$module"/target/takt-*.jar)
  start_jvm "$runtime" "${jars[0]}:$(<"$built/class-path")" "$main" "$@"
}
