# shellcheck shell=bash
# What the launchers of a checkout and of the distribution share: finding Java, its options, and an
# archive of the classes that commands load, which shortens their start-up.

fail() {
  echo "fenchel: $*" >&2
  exit 1
}

if [[ -n ${JAVA_HOME:-} ]]; then
  java=$JAVA_HOME/bin/java
  [[ -x $java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it to a JDK, 17 or later."
else
  java=$(command -v java) || fail "no Java found. Install a JDK, 17 or later, or set JAVA_HOME."
fi

flags=("@${BASH_SOURCE[0]%/*}/jvm.options")
# Solves hold a few large arrays, and G1 never copies those. Two collectors would be an error.
[[ "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" =~ -XX:\+Use[A-Za-z0-9]+GC( |$) ]] ||
  flags+=(-XX:+UseG1GC)
if [[ -e /sys/kernel/mm/transparent_hugepage/enabled ]] &&
  [[ $(</sys/kernel/mm/transparent_hugepage/enabled) != *'[never]'* ]]; then
  flags+=(-XX:+UseTransparentHugePages)
fi

# Under an ASCII locale, Java cannot name a file with an accent.
[[ $(locale charmap 2>/dev/null) =~ ^(ANSI_X3.4-1968|US-ASCII|)$ ]] && export LC_ALL=C.UTF-8

# Asking costs a JVM's start, so a Java that already has a class archive is not asked again.
check_java() {
  local said version='version "(1\.)?([0-9]+)'
  said=$("$java" -version 2>&1) || fail "$java does not start: $said"
  if [[ $said =~ $version ]] && ((BASH_REMATCH[2] < 17)); then
    fail "$java is Java ${BASH_REMATCH[2]}. Install a JDK, 17 or later, or point JAVA_HOME to one."
  fi
}

# same_age FILE OTHER: whether the file is there, and dated like the other.
same_age() {
  [[ -e $1 && ! $1 -nt $2 && ! $1 -ot $2 ]]
}

# Each Java has an archive of its own, dated like it. An empty one stands for a try that failed.
archive_name=classes${java//[^a-zA-Z0-9]/-}.jsa

has_archive() {
  same_age "$1/$archive_name" "$java"
}

# make_archive FOLDER CLASS_PATH ARGUMENT...: archives the classes that Java loads when it is run
# with the arguments. The archive appears whole, so two runs may make it at once.
make_archive() {
  local scratch
  scratch=$(mktemp -d "$1/scratch.XXXXXX") || return 0
  (
    cd "$scratch" &&
      "$java" "${flags[@]}" -XX:DumpLoadedClassList=classes.list "${@:3}" &&
      "$java" "${flags[@]}" -Xshare:dump --add-modules=jdk.incubator.vector -cp "$2" \
        -XX:SharedClassListFile=classes.list -XX:SharedArchiveFile=made.jsa &&
      mv made.jsa classes.jsa
  ) >"$1/archive.log" 2>&1 </dev/null || true
  touch -r "$java" "$scratch/classes.jsa"
  mv -f "$scratch/classes.jsa" "$1/$archive_name"
  rm -rf "$scratch"
}

# launch FOLDER ARGUMENT...: becomes Java, with the folder's archive if it has one.
launch() {
  local size user_flags
  [[ -s $1/$archive_name ]] && flags+=("-XX:SharedArchiveFile=$1/$archive_name")
  if [[ -t 2 ]]; then
    size=$(stty size <&2 2>/dev/null) || size=
    flags+=(-Dfenchel.terminal=true)
    [[ $size == *' '[1-9]* ]] && flags+=("-Dfenchel.columns=${size#* }")
  fi
  read -r -a user_flags <<<"${JAVA_OPTS:-}"
  exec "$java" "${flags[@]}" ${user_flags[@]+"${user_flags[@]}"} "${@:2}"
}
