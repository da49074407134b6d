# shellcheck shell=bash
# How Takt's JVM is started, from a checkout and from the archive alike. docs/performance.md has the measurements.

# feature_version JAVA_HOME: such as 17.
feature_version() {
  sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release"
}

# The compiler is tied to the JDK's internals, and there is one for each of these two.
has_compiler() {
  [[ $1 == 17 || $1 == 25 ]]
}

# Sets options, for a runtime that cli/link-runtime has made.
choose_options() {
  local jdk
  jdk=$(feature_version "$1")
  # Each collection stops the scan, so they are small and copy nothing twice. The heap grows only for data that lives.
  options=(-XX:+UseG1GC -Xms160m -Xmx1g -Xmn16m -XX:MaxTenuringThreshold=1 -XX:MaxGCPauseMillis=5 -XX:GCTimeRatio=2
    -XX:MinHeapFreeRatio=10 -XX:MaxHeapFreeRatio=40 -XX:G1MixedGCCountTarget=16 -XX:MetaspaceSize=192m)
  # The JVM's counters live in a file, and a busy disk can hold up a collection that writes to them.
  options+=(-XX:+PerfDisableSharedMem)
  # Ten times the usual, or the JVM spends the start on optimising code that only the start needs.
  options+=(-XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=6000 -XX:Tier4CompileThreshold=150000
    -XX:Tier4BackEdgeThreshold=400000)
  if [[ ${TAKT_COMPILER:-on} != off ]] && has_compiler "$jdk"; then
    if [[ $jdk == 17 && ${TAKT_JAVA_OPTS:-} =~ -XX:\+Use(Z|Shenandoah)GC ]]; then
      echo "takt: on JDK 17, the script compiler does not work with ${BASH_REMATCH[0]}. Take it out of TAKT_JAVA_OPTS, or set TAKT_COMPILER=off." >&2
      exit 2
    fi
    options+=(-XX:+UnlockExperimentalVMOptions -XX:+EnableJVMCI -XX:-UseJVMCICompiler)
    # A loop that is compiled while it runs loses its line number, and scans are too short to gain from that.
    options+=(-Dpolyglot.engine.OSR=false)
    # One thread that stays: a new one would be started by the scan, and take over its CPU and its priority.
    options+=(-Dpolyglot.engine.CompilerThreads=1 -Dpolyglot.engine.CompilerIdleDelay=0)
  else
    options+=(-Dtruffle.UseFallbackRuntime=true)
  fi
  if ((jdk >= 24)); then
    options+=("--enable-native-access=ALL-UNNAMED,org.graalvm.truffle" --sun-misc-unsafe-memory-access=allow)
  fi
}

# start_jvm RUNTIME CLASS_PATH MAIN_CLASS [ARGUMENT...]
start_jvm() {
  local runtime=$1 class_path=$2 temporary=${TMPDIR:-/tmp}/takt-$UID options extra
  shift 2
  choose_options "$runtime"
  # Not among the options that classes are parsed ahead with, or the runtime could not be moved.
  if [[ -f $runtime/lib/graal-compiler.jar ]]; then
    options+=(--module-path "$runtime/lib/graal-compiler.jar" --add-modules jdk.graal.compiler)
  fi
  # The JVM's own warnings would go to standard output, among a command's results.
  options+=(-Xlog:disable -Xlog:all=warning:stderr)
  # The serial library would load native code that another user has left in the shared folder.
  mkdir -m 700 "$temporary" 2>/dev/null || true
  if [[ -d $temporary && -O $temporary && ! -L $temporary ]] || temporary=$(mktemp -d 2>/dev/null); then
    options+=("-Djava.io.tmpdir=$temporary")
  fi
  # Java 17 cannot tell whether standard error is a terminal.
  if [[ -t 2 ]]; then options+=(-Dtakt.terminal=true); fi
  # Otherwise each thread that has compiled something keeps tens of megabytes of freed memory.
  export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2}
  read -ra extra <<<"${TAKT_JAVA_OPTS:-}"
  exec "$runtime/bin/java" "${options[@]}" "-Dtakt.home=$TAKT_HOME" ${extra[@]+"${extra[@]}"} -cp "$class_path" "$@"
}
