#!/usr/bin/env bash
# A throwaway PostgreSQL on loopback that takes only TLS, from Debian's package `postgresql`. It does not wait for the disk.
#
#   postgres.sh start DIR     make a database in DIR if there is none, serve it, and print its URL, which DIR/url has too
#   postgres.sh pooler DIR    put Debian's `pgbouncer` in front of it, in transaction mode, and print that URL
#   postgres.sh restart DIR   end its sessions, and serve it again on the same port
#   postgres.sh stop DIR      end both. The data stays in DIR
#
# PostgreSQL refuses to run as root. So under root it runs as the user `postgres`, who must be able to reach DIR.
set -euo pipefail
unset "${!PG@}"

die() { echo "${0##*/}: $*" >&2; exit 1; }

[[ $# == 2 && $1 =~ ^(start|pooler|restart|stop)$ ]] || die "usage: ${0##*/} start|pooler|restart|stop DIR"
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

# Below the ports that the system hands out, so that none takes it during a restart.
some_port() { echo $((20000 + RANDOM % 12000)); }

url_for() { echo "postgres://test:$(<"$home/password")@127.0.0.1:$1/postgres?sslmode=verify-full&sslrootcert=$home/ca.crt"; }

make_certificates() {
  local new=(openssl req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 30)
  "${new[@]}" -subj /CN=test-ca -keyout "$home/ca.key" -out "$home/ca.crt" -addext basicConstraints=critical,CA:TRUE
  "${new[@]}" -subj /CN=localhost -keyout "$home/server.key" -out "$home/server.crt" \
    -CA "$home/ca.crt" -CAkey "$home/ca.key" -addext subjectAltName=IP:127.0.0.1,DNS:localhost
  chmod 600 "$home"/*.key
}

create() {
  local password port
  mkdir -p "$dir"
  mkdir -p -m 700 "$home"
  password=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
  echo "$password" >"$home/password"
  make_certificates 2>"$home/log" || die "openssl made no certificate: $(tail -n 3 "$home/log")"
  if [[ $EUID == 0 ]]; then
    chmod a+x "$dir"
    chown -R postgres "$home"
    as_owner test -w "$home" || die "the user postgres cannot reach $dir. Choose a folder under /tmp"
  fi
  as_owner "$bin/initdb" --pgdata="$home/data" --username=test --pwfile="$home/password" --auth=scram-sha-256 \
    --encoding=UTF8 --no-locale --no-sync >/dev/null
  printf '%s\n' "listen_addresses = '127.0.0.1'" "unix_socket_directories = ''" "max_connections = 200" "fsync = off" \
    "ssl = on" "ssl_cert_file = '$home/server.crt'" "ssl_key_file = '$home/server.key'" >>"$home/data/postgresql.conf"
  echo "hostssl all all 127.0.0.1/32 scram-sha-256" >"$home/data/pg_hba.conf"
  for _ in {1..10}; do
    port=$(some_port)
    echo "port = $port" >>"$home/data/postgresql.conf"
    if control start 2>/dev/null; then
      (umask 077 && url_for "$port" >"$dir/url")
      return
    fi
  done
  die "the server did not start: $(tail -n 3 "$home/log")"
}

pooler_pid() {
  [[ -s $home/pooler.pid ]] && grep -qsaF "$home/pooler.ini" "/proc/$(<"$home/pooler.pid")/cmdline" && cat "$home/pooler.pid"
}

start_pooler() {
  local binary port
  binary=$(PATH=$PATH:/usr/sbin command -v pgbouncer) || die "PgBouncer is not installed. Run: apt-get install pgbouncer"
  is_running || die "$dir has no server. Start one first"
  if pooler_pid >/dev/null; then die "$dir has a pooler already"; fi
  echo "\"test\" \"$(<"$home/password")\"" >"$home/users"
  for _ in {1..10}; do
    port=$(some_port)
    cat >"$home/pooler.ini" <<INI
[databases]
* = host=127.0.0.1 port=$(sed -n 4p "$home/data/postmaster.pid")
[pgbouncer]
pool_mode = transaction
default_pool_size = 4
max_client_conn = 500
listen_addr = 127.0.0.1
listen_port = $port
unix_socket_dir =
auth_type = scram-sha-256
auth_file = $home/users
client_tls_sslmode = require
client_tls_cert_file = $home/server.crt
client_tls_key_file = $home/server.key
server_tls_sslmode = require
pidfile = $home/pooler.pid
logfile = $home/pooler.log
INI
    as_owner "$binary" --daemon --quiet "$home/pooler.ini" </dev/null >/dev/null 2>&1 || true
    for _ in {1..40}; do
      if pooler_pid >/dev/null && (: <>"/dev/tcp/127.0.0.1/$port") 2>/dev/null; then url_for "$port" && return; fi
      sleep 0.05
    done
  done
  die "the pooler did not start: $(tail -n 3 "$home/pooler.log")"
}

case $1 in
  start)
    if [[ ! -d $home/data ]]; then create; elif ! is_running; then control start; fi
    cat "$dir/url"
    ;;
  pooler) start_pooler ;;
  restart)
    [[ -d $home/data ]] || die "$dir has no database. Start one first"
    control --mode=fast restart
    ;;
  stop)
    if pid=$(pooler_pid); then kill -QUIT "$pid"; fi
    if is_running; then control --mode=fast stop; fi
    ;;
esac
