# Builds a checkout when it must be built. It is sourced after launch.bash, and a distribution does not have it.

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

# build_if_stale MODULE JAR
build_if_stale() {
  local lock=$root/target/build.lock
  # The lock is looked at last, so that a jar which is still being written never passes for a fresh one.
  is_stale "$1" "$2" || [[ -L $lock ]] || return 0
  mkdir -p "$root/target" && [[ -w $root/target ]] || fail "Primecube must be built first, but $root is read-only."
  # A killed build may have left half a jar.
  until try_lock "$lock" $$ "$2"; do
    sleep 0.2
  done
  trap 'rm -f "$root/target/build.lock"' EXIT
  if is_stale "$1" "$2"; then
    build "$1" "$2"
  fi
  trap - EXIT
  rm -f "$lock"
}

# use_module MODULE JAR_NAME. Sets $class_path, with the module's jar first.
use_module() {
  local jar=$root/$1/target/$2
  build_if_stale "$1" "$jar"
  class_path=$jar:$(<"$root/$1/target/classpath")
}
