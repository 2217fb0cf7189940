# What the programs in this folder share. They set $root, the folder above, before they source this.

fail() {
  echo "error: $1" >&2
  exit 1
}

# try_lock LOCK PROCESS_ID [LEFTOVER...]. The lock is a link to its owner's process id: atomic everywhere, which flock is not.
# A dead owner's lock is removed with its leftovers, and can be had at the next try.
try_lock() {
  local owner
  ln -s "$2" "$1" 2>/dev/null && return 0
  if owner=$(readlink "$1") && ! kill -0 "$owner" 2>/dev/null && [[ ! -d /proc/$owner ]]; then
    [[ $(readlink "$1") != "$owner" ]] || rm -f "${@:3}" "$1"
  fi
  return 1
}

# Sets $java and $java_build. The range is that of the embedded Spark, whose Hadoop needs what later Javas have taken away.
find_java() {
  local advice="Install Java 17 or 21, and set JAVA_HOME to it." version='version "(1\.)?([0-9]+)'
  local name=${JAVA_HOME:+$JAVA_HOME/bin/}java
  java=$(command -v "$name") && [[ -x $java ]] || fail "cannot find $name. $advice"
  [[ $java == /* ]] || java=$PWD/$java
  java_build=$(unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS && "$java" -version 2>&1) && [[ $java_build =~ $version ]] ||
    fail "cannot run $java. $advice"$'\n'"$java_build"
  ((BASH_REMATCH[2] >= 17 && BASH_REMATCH[2] <= 21)) ||
    fail "Primecube runs on Java 17 to 21, and $java is Java ${BASH_REMATCH[2]}. $advice"
}

# launch MAIN_CLASS [ARGUMENT...], with $java, $class_path, and the array $java_options, which the user's options override.
launch() {
  local given
  read -r -d '' -a given <<<"-Dfile.encoding=UTF-8 ${PRIMECUBE_JAVA_OPTIONS:-}" || true
  # The fastest collector for batch work. Java refuses to start with two.
  [[ $(users_java_options) == *-XX:+Use*GC* ]] || given+=(-XX:+UseParallelGC)
  # Java 17 decodes arguments and file names by the locale, and the C locale loses all but ASCII.
  case $(locale charmap 2>/dev/null) in
    UTF-8 | ISO*) ;;
    *) export LC_ALL=C.UTF-8 ;;
  esac
  exec "$java" "@$root/bin/java.options" ${java_options[@]+"${java_options[@]}"} "${given[@]}" -cp "$class_path" "$@"
}

users_java_options() {
  echo "${PRIMECUBE_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
}
