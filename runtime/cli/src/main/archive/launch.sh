# shellcheck shell=sh
# Starts Coda's JVM with the arguments of the script that reads this, which has set `jar` and `examples`.
: "${jar:?}" "${examples:?}"

if ! java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java"); then
  echo "coda: cannot find ${JAVA_HOME:+$JAVA_HOME/bin/}java; install Java 17 or later, or correct JAVA_HOME" >&2
  exit 2
fi

# Java decodes arguments and file names by the locale, and the default locale knows only ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

# Java cannot ask about one stream alone whether it is a terminal.
terminals=
if [ -t 1 ]; then terminals=out; fi
if [ -t 2 ]; then terminals=$terminals,err; fi
if [ -t 0 ]; then terminals=$terminals,in; fi

# An archive of parsed classes halves the time to start. It fits one JVM and one jar in one place,
# so it cannot be shipped: the first command has it made in the background, and does not wait.
cache=${jar%/*}/cache
[ -w "${jar%/*}" ] || cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/coda
key=$(LC_ALL=C ls -lLn "$java" "$jar" | cksum)
classes=$cache/${key%% *}.jsa

list_classes() {
  "$java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xshare:off -XX:DumpLoadedClassList="$classes.run" \
    -jar "$jar" "$@" || true
  sed 's/ id: [0-9]*$//' "$classes.run" >>"$classes.list"
}

archive_classes() {
  mkdir -p "$cache"
  find "$cache" -name '*.jsa*' \( ! -newer "$jar" -o -name '*.lock' -mmin +10 \) -exec rm -rf {} +
  # The lock stays if this fails, so that the next try comes only after ten minutes.
  mkdir "$classes.lock"
  : >"$classes.list"
  list_classes verify "$examples/museum/guide.coda" --host "$examples/museum/phone.dl"
  list_classes verify "$examples/cottage/first_draft.coda" --host "$examples/cottage/house.dl" --timeout 60
  list_classes run "$examples/fire/monitor.coda" --host "$examples/fire/station.dl" \
    --events "$examples/fire/august.jsonl" --time time
  list_classes test "$examples/cottage"
  list_classes --help
  awk '!seen[$0]++' "$classes.list" >"$classes.run"
  # Only G1 can archive objects, such as the graph of modules. Any collector can use the rest.
  "$java" -XX:+UseG1GC -Xshare:dump -XX:SharedClassListFile="$classes.run" \
    -XX:SharedArchiveFile="$classes.new" -cp "$jar"
  mv "$classes.new" "$classes"
  rm -r "$classes.run" "$classes.list" "$classes.lock"
}

case ${1:-} in
  # These compute next to nothing. The default collector starts soonest, from the archived objects.
  '' | -* | new | status | logs | history | start | stop | undeploy) tuning=-XX:TieredStopAtLevel=1 ;;
  # The VM is a tree of small methods, which the JVM must inline deeply.
  *) tuning='-XX:+UseSerialGC -XX:MaxInlineLevel=30' ;;
esac

# shellcheck disable=SC2086 # CODA_JAVA_OPTS is a list of options.
set -- -Dcoda.terminals="$terminals" ${CODA_JAVA_OPTS:-} -jar "$jar" "$@"
# shellcheck disable=SC3013 # Every sh has -nt.
if [ "$classes" -nt "$jar" ]; then
  set -- -XX:SharedArchiveFile="$classes" -Xlog:disable "$@"
else
  ( (archive_classes) </dev/null >/dev/null 2>&1 &)
fi
# shellcheck disable=SC2086 # So is the tuning.
exec "$java" $tuning -XX:-UsePerfData "$@"
