# What bin/primecube and bin/bench share. They set $root, the top of the checkout, before they source this.

fail() {
  echo "error: $1" >&2
  exit 1
}

# is_stale MODULE JAR. Folders count as sources, since a deleted file leaves no other trace.
is_stale() {
  local class_path=$root/$1/target/classpath entries entry
  [[ -f $2 && -f $class_path ]] || return 0
  # The file has no line end, for which read returns 1.
  IFS=: read -r -a entries <"$class_path" || true
  for entry in "${entries[@]}"; do
    [[ -e $entry ]] || return 0
  done
  [[ -n $(find "$root"/{core,"$1"}/{src/main,pom.xml} "$root/pom.xml" -newer "$2" -print -quit) ]]
}

# build MODULE JAR. Standard input and output belong to the program, so Maven gets neither.
build() {
  command -v mvn >/dev/null || fail "Primecube must be built first, and that needs Maven (mvn) on the PATH."
  echo "Building Primecube..." >&2
  # A run that is under way keeps the file that it has open.
  rm -f "$2"
  local log
  if ! log=$(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -pl "$1" -am package 2>&1 </dev/null); then
    rm -f "$2"
    echo "$log" >&2
    fail "the build failed."
  fi
}

# build_if_stale MODULE JAR. The lock is a link to its owner's process id: atomic everywhere, which flock is not.
build_if_stale() {
  local lock=$root/target/build.lock owner
  # The lock is looked at last, so that a jar which is still being written never passes for a fresh one.
  is_stale "$1" "$2" || [[ -L $lock ]] || return 0
  mkdir -p "$root/target" && [[ -w $root/target ]] || fail "Primecube must be built first, but $root is read-only."
  until ln -s $$ "$lock" 2>/dev/null; do
    if owner=$(readlink "$lock") && ! kill -0 "$owner" 2>/dev/null && [[ ! -d /proc/$owner ]]; then
      # A killed build may have left half a jar.
      [[ $(readlink "$lock") != "$owner" ]] || rm -f "$2" "$lock"
    fi
    sleep 0.2
  done
  trap 'rm -f "$root/target/build.lock"' EXIT
  if is_stale "$1" "$2"; then
    build "$1" "$2"
  fi
  trap - EXIT
  rm -f "$lock"
}

# launch MODULE JAR_NAME MAIN_CLASS JAVA_OPTIONS [ARGUMENT...]
launch() {
  local module=$1 jar=$root/$1/target/$2 main=$3 java=${JAVA_HOME:+$JAVA_HOME/bin/}java options
  read -r -d '' -a options <<<"-Dfile.encoding=UTF-8 $4 ${PRIMECUBE_JAVA_OPTIONS:-}" || true
  shift 4
  command -v "$java" >/dev/null || fail "cannot find $java. Install Java 17 or later, or set JAVA_HOME."
  # The fastest collector for batch work. Java refuses to start with two.
  [[ "${options[*]} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" == *-XX:+Use*GC* ]] || options+=(-XX:+UseParallelGC)
  # Java 17 decodes arguments and file names by the locale, and the C locale loses all but ASCII.
  case $(locale charmap 2>/dev/null) in
    UTF-8 | ISO*) ;;
    *) export LC_ALL=C.UTF-8 ;;
  esac
  build_if_stale "$module" "$jar"
  exec "$java" "@$root/bin/java.options" "${options[@]}" -cp "$jar:$(<"$root/$module/target/classpath")" "$main" "$@"
}
