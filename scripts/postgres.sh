#!/usr/bin/env bash
# A throwaway PostgreSQL on loopback, from Debian's package `postgresql`. It does not wait for the disk.
#
#   postgres.sh start DIR     make a database in DIR if there is none, serve it, and print its URL, which DIR/url has too
#   postgres.sh restart DIR   end its sessions, and serve it again on the same port
#   postgres.sh stop DIR      end it. Its data stays in DIR
#
# PostgreSQL refuses to run as root. So under root it runs as the user `postgres`, who must be able to reach DIR.
set -euo pipefail
unset "${!PG@}"

die() { echo "${0##*/}: $*" >&2; exit 1; }

[[ $# == 2 && $1 =~ ^(start|restart|stop)$ ]] || die "usage: ${0##*/} start|restart|stop DIR"
bin=$(printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1)
[[ -x $bin ]] || die "PostgreSQL is not installed. Run: apt-get install postgresql"
bin=${bin%/*}
dir=$(realpath -m -- "$2")
home=$dir/postgres

as_owner() {
  if [[ $EUID == 0 ]]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

control() { as_owner "$bin/pg_ctl" --pgdata="$home/data" --log="$home/log" --wait --silent "$@"; }

is_running() { [[ -d $home/data ]] && control status >/dev/null 2>&1; }

create() {
  local password port
  mkdir -p "$dir"
  mkdir -p -m 700 "$home"
  password=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
  echo "$password" >"$home/password"
  if [[ $EUID == 0 ]]; then
    chmod a+x "$dir"
    chown -R postgres "$home"
    as_owner test -w "$home" || die "the user postgres cannot reach $dir. Choose a folder under /tmp"
  fi
  as_owner "$bin/initdb" --pgdata="$home/data" --username=test --pwfile="$home/password" --auth=scram-sha-256 \
    --encoding=UTF8 --no-locale --no-sync >/dev/null
  printf '%s\n' "listen_addresses = '127.0.0.1'" "unix_socket_directories = ''" "max_connections = 200" "fsync = off" \
    >>"$home/data/postgresql.conf"
  # Below the ports that the system hands out, so that none takes it during a restart.
  for _ in {1..10}; do
    port=$((20000 + RANDOM % 12000))
    echo "port = $port" >>"$home/data/postgresql.conf"
    if control start 2>/dev/null; then
      (umask 077 && echo "postgres://test:$password@127.0.0.1:$port/postgres" >"$dir/url")
      return
    fi
  done
  die "the server did not start: $(tail -n 3 "$home/log")"
}

case $1 in
  start)
    if [[ ! -d $home/data ]]; then create; elif ! is_running; then control start; fi
    cat "$dir/url"
    ;;
  restart)
    [[ -d $home/data ]] || die "$dir has no database. Start one first"
    control --mode=fast restart
    ;;
  stop) if is_running; then control --mode=fast stop; fi ;;
esac
