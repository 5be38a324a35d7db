#!/usr/bin/env bash
# What the checkout's launcher and the distribution's have in common. They source this file.

die() {
  echo "skytile: $*" >&2
  exit 1
}

# Sets $java. The argument is what the user would have to install: JDK or JRE.
find_java() {
  needed=$1
  if [[ -n ${JAVA_HOME:-} ]]; then
    java=$JAVA_HOME/bin/java
    [[ -x $java ]] || die "JAVA_HOME ($JAVA_HOME) holds no Java. Point it at a $needed, 17 or later."
  else
    java=$(command -v java) || die "Java was not found. Install a $needed, 17 or later, or set JAVA_HOME."
  fi
}

# Sets $java_version.
check_java() {
  java_version=$("$java" -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p') || true
  ((${java_version:-0} >= 17)) || die "$java is older than Java 17. Install a newer $needed, or set JAVA_HOME."
}

# Runs a command while no other launcher holds the lock file.
locked() {
  local lock=$1
  shift
  (
    if command -v flock >/dev/null; then flock 9 || true; fi
    "$@"
  ) 9>"$lock"
}

# Prints the user's cache folder, or nothing if there can be none.
user_cache() {
  local base=${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}
  # The JVM runs the classes that it finds there, so the folder must be the user's own.
  if [[ $base == /* ]] && (umask 077 && mkdir -p "$base/skytile") 2>/dev/null &&
    [[ -O $base/skytile && -w $base/skytile ]]; then
    echo "$base/skytile"
  fi
}

# Unpacking keeps a file's modification time, so only its change time tells of an upgrade.
has_archive() {
  [[ -f $archive.log && -z $(find -H "$jars/skytile.jar" "$jars/lib" "$options_file" -cnewer "$archive.log" -print -quit) ]]
}

# Records the classes that common commands load, for every later start. Running without is only slower.
make_archive() {
  if has_archive; then return; fi
  if [[ -t 2 ]]; then echo "skytile: preparing a fast start" >&2; fi
  local folder=${archive%/*}
  rm -f "$archive.jsa" "$archive.aot"
  # Those of earlier versions and other JVMs; one that is still wanted is made again.
  find "$folder" -maxdepth 1 -name 'skytile-[0-9]*.*' -mtime +90 -delete
  scratch=$(mktemp -d "$folder/recording.XXXXXX") || return
  trap 'rm -rf "$scratch"' EXIT
  { { ((java_version >= 25)) && record_aot_cache; } || record_class_data || true; } \
    >"$scratch/log" 2>&1 </dev/null
  echo "Done." >>"$scratch/log"
  mv -f "$scratch/log" "$archive.log"
}

rehearse() {
  (
    unset HADOOP_CONF_DIR
    "${jvm[@]}" -cp "$class_path" "$@" io.skytile.cli.Rehearsal "$(mktemp -d "$scratch/run.XXXXXX")"
  )
}

# Besides the classes, this holds the profiles of hot methods. It cannot hold classes of the vector
# module, which is loaded after the start. Linked classes would all load at every start, Spark's too.
record_aot_cache() {
  rehearse -Dskytile.kernels=scalar -XX:AOTMode=record -XX:-AOTClassLinking \
    "-XX:AOTConfiguration=$scratch/profile" &&
    "${jvm[@]}" -cp "$class_path" -XX:AOTMode=create -XX:-AOTClassLinking \
      "-XX:AOTConfiguration=$scratch/profile" "-XX:AOTCache=$scratch/cache" &&
    mv -f "$scratch/cache" "$archive.aot"
}

record_class_data() {
  rehearse "-XX:DumpLoadedClassList=$scratch/classes" &&
    "${jvm[@]}" -cp "$class_path" --add-modules=jdk.incubator.vector -Xshare:dump \
      "-XX:SharedClassListFile=$scratch/classes" "-XX:SharedArchiveFile=$scratch/archive" &&
    mv -f "$scratch/archive" "$archive.jsa"
}

# Becomes the JVM. Takes the folder of skytile.jar, the file of JVM options, the folder for the
# class-data archive (empty for none), and the user's arguments.
launch() {
  jars=$1 options_file=$2
  local cache=$3 place options
  shift 3
  [[ $jars != *:* ]] || die "Java cannot load from $jars, which has a colon in it. Move or rename the folder."
  [[ -f $jars/skytile.jar && -d $jars/lib && -f $options_file ]] ||
    die "$jars lacks skytile.jar, lib or conf. Unpack the whole archive, and link to bin/skytile."

  # Java 17 can open a file with an accent in its name only under a UTF-8 locale. One that is
  # not installed, of which "locale" complains, counts as plain ASCII.
  case $(locale charmap 2>&1) in
    *' '* | ANSI* | *ASCII | '') export LC_ALL=C.UTF-8 ;;
  esac
  # Spares Spark a look-up of this machine's name, which can stall without a network.
  export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
  class_path="$jars/skytile.jar:$jars/lib/*"
  jvm=("$java" "@$options_file")

  # Java 17 can crash when a tool that rewrites classes meets one from the archive.
  case "${SKYTILE_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" in
    *StartFlightRecording* | *-javaagent* | *-agentlib* | *-agentpath*) cache= ;;
  esac
  if [[ -n $cache ]]; then
    # A class-data archive fits one JVM and one place only.
    read -r place _ < <(cksum <<<"$jars $java $(LC_ALL=C TZ=UTC ls -lLi "$java")")
    archive=$cache/skytile-$place
    if ! has_archive; then
      check_java
      locked "$cache/launcher.lock" make_archive || true
    fi
    if [[ -f $archive.aot ]]; then
      jvm+=("-XX:AOTCache=$archive.aot")
    elif [[ -f $archive.jsa ]]; then
      jvm+=("-XX:SharedArchiveFile=$archive.jsa")
    fi
  else
    check_java
  fi

  if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then jvm+=(-Dskytile.terminal=true); fi
  # The jars of object stores' connectors. They come after those that the archive was made of.
  local connectors=${SKYTILE_CONNECTORS:-${options_file%/*/*}/connectors}
  if [[ -d $connectors && $connectors != *:* ]]; then
    class_path+=":$connectors/*"
  elif [[ -n ${SKYTILE_CONNECTORS:-} ]]; then
    die "SKYTILE_CONNECTORS ($connectors) is not a folder of jars, or has a colon in it."
  fi
  # Hadoop's security and YARN find their settings on the class path alone.
  jvm+=(-cp "$class_path${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}")
  read -r -a options <<<"${SKYTILE_OPTS:-}"
  exec "${jvm[@]}" ${options[@]+"${options[@]}"} io.skytile.cli.Main "$@"
}
