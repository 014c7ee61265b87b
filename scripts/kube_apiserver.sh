#!/usr/bin/env bash
# A real kube-apiserver (and its etcd) for tests, from Debian's packages alone.
#
#   kube_apiserver.sh build       build into the cache, unless it is there (needs root)
#   kube_apiserver.sh start DIR   serve on 127.0.0.1 and write DIR/kubeconfig
#   kube_apiserver.sh restart DIR kill the API server and start it again, with the same port and data
#   kube_apiserver.sh stop DIR    end what `start DIR` started
set -euo pipefail

cache=${XDG_CACHE_HOME:-$HOME/.cache}/kube-apiserver-debian

die() { echo "${0##*/}: $*" >&2; exit 1; }

build() {
  [[ -x $cache/kube-apiserver && -x $cache/etcd ]] && return
  local work=$cache/work mirror suite version inputs
  rm -rf "$work"
  mkdir -p "$work"/{lists/partial,parts,src/k8s.io}
  cd "$work"

  apt-get -qq update
  DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends golang-go dpkg-dev openssl curl

  # Unpacked, not installed: installing would enable and start a system service.
  apt-get -qq download etcd-server golang-github-modern-go-reflect2-dev
  dpkg-deb -x etcd-server_*.deb etcd
  cp etcd/usr/bin/etcd "$cache/etcd"

  # A private deb-src list for the configured mirror; /etc/apt stays as it is.
  suite=$(. /etc/os-release && echo "$VERSION_CODENAME")
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' "Codename: $suite" | sed -n 1p)
  [[ $mirror ]] || die "apt has no Debian mirror for $suite"
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >sources.list
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/parts"
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work")
  "${apt[@]}" update
  "${apt[@]}" source kubernetes
  version=$(echo kubernetes-*/ | sed -E 's/.*[^0-9.]([0-9.]+)\/$/\1/')
  mv kubernetes-*/ src/k8s.io/kubernetes

  # With Go >= 1.18 the vendored reflect2 1.0.1 compiles, but corrupts memory on JSON maps.
  local reflect2=github.com/modern-go/reflect2
  dpkg-deb -x golang-github-modern-go-reflect2-dev_*.deb reflect2
  cd src/k8s.io/kubernetes
  rm -r vendor/$reflect2
  cp -r "$work/reflect2/usr/share/gocode/src/$reflect2" vendor/$reflect2

  # GOPATH mode, from vendor/: in module mode Debian's Go rejects this old go.mod.
  export PATH=/usr/lib/go/bin:$PATH GO111MODULE=off GOPATH=$work GOCACHE=$work/gocache
  export GOFLAGS=-mod=vendor GOPROXY=off GOTOOLCHAIN=local CGO_ENABLED=0
  local go_build=(nice -n 19 go build -p "${JOBS:-1}")

  # The source lacks the generated OpenAPI definitions, which the server imports.
  "${go_build[@]}" -o "$work/openapi-gen" ./vendor/k8s.io/kube-openapi/cmd/openapi-gen
  inputs=$(grep -rl --include='*.go' '+k8s:openapi-gen=' cmd pkg staging | xargs dirname |
    grep -vE 'code-generator|sample-apiserver|testdata' | sort -u |
    sed 's|^staging/src|vendor|; s|^|k8s.io/kubernetes/|' | paste -sd,)
  nice -n 19 "$work/openapi-gen" -i "$inputs" -o "$work/src" -O zz_generated.openapi \
    -p k8s.io/kubernetes/pkg/generated/openapi -h hack/boilerplate/boilerplate.generatego.txt -r /dev/null

  local ldflags='-s -w' major minor v
  IFS=. read -r major minor _ <<<"$version"
  for v in k8s.io/kubernetes/vendor/k8s.io/{component-base,client-go/pkg}/version; do
    ldflags+=" -X $v.gitVersion=v$version -X $v.gitMajor=$major -X $v.gitMinor=$minor"
  done
  # "providerless" leaves the cloud providers out.
  "${go_build[@]}" -tags providerless -ldflags "$ldflags" -o "$work/kube-apiserver" ./cmd/kube-apiserver
  mv "$work/kube-apiserver" "$cache/"
  cd / && rm -rf "$work"
}

# cert NAME SUBJECT [openssl req options]: NAME.key and an X.509 v3 NAME.crt
cert() {
  openssl req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 30 \
    -keyout "$1.key" -out "$1.crt" -subj "$2" "${@:3}" 2>>openssl.log || die "see $dir/openssl.log"
}

# running NAME: is NAME.pid still the process that start launched? (Pids get reused.)
running() {
  [[ -f $dir/$1.pid ]] && grep -qsaF -- "=$dir/" "/proc/$(<"$dir/$1.pid")/cmdline"
}

# launch NAME [arguments]: detached, with NAME.log and NAME.pid
launch() {
  setsid "$cache/$1" "${@:2}" </dev/null >"$1.log" 2>&1 &
  echo $! >"$1.pid"
}

# await_ready URL. The default namespace is made in the background, so wait for it too.
await_ready() {
  local get=(curl -fs -m 5 -o /dev/null --noproxy '*' --cacert ca.crt --cert client.crt --key client.key)
  local deadline=$((SECONDS + 90))
  until "${get[@]}" "$1/readyz" && "${get[@]}" "$1/api/v1/namespaces/default"; do
    sleep 0.2
    running etcd && running kube-apiserver && ((SECONDS < deadline)) || die "did not start: see $dir/*.log"
  done
}

start() {
  [[ -x $cache/kube-apiserver ]] || die "run '$0 build' first"
  if running etcd || running kube-apiserver; then die "already running in $dir"; fi
  umask 077
  mkdir -p "$dir"
  cd "$dir"
  rm -rf etcd-data kubeconfig

  local leaf=(-CA ca.crt -CAkey ca.key -addext basicConstraints=critical,CA:FALSE)
  cert ca /CN=test-ca -addext basicConstraints=critical,CA:TRUE -addext keyUsage=keyCertSign
  cert server /CN=kube-apiserver "${leaf[@]}" -addext extendedKeyUsage=serverAuth \
    -addext subjectAltName=IP:127.0.0.1,DNS:localhost
  cert client /O=system:masters/CN=cert-admin "${leaf[@]}" -addext extendedKeyUsage=clientAuth
  openssl ecparam -name prime256v1 -genkey -noout -out sa.key

  local admin nobody watcher port client peer
  admin=$(openssl rand -hex 16) nobody=$(openssl rand -hex 16) watcher=$(openssl rand -hex 16)
  printf '%s\n' "$admin,admin,1,system:masters" "$nobody,nobody,2" "$watcher,watcher,3" >tokens.csv
  read -r port client peer < <(perl -MIO::Socket::INET -le \
    '@s = map IO::Socket::INET->new(LocalAddr => "127.0.0.1", Listen => 1), 1..3; print "@{[map $_->sockport, @s]}"')
  local server=https://127.0.0.1:$port etcd=http://127.0.0.1:$client peers=http://127.0.0.1:$peer

  trap stop EXIT # until it is ready
  launch etcd --data-dir="$dir/etcd-data" --listen-client-urls="$etcd" --advertise-client-urls="$etcd" \
    --listen-peer-urls="$peers" --initial-advertise-peer-urls="$peers" --initial-cluster="default=$peers"
  launch kube-apiserver --etcd-servers="$etcd" \
    --bind-address=127.0.0.1 --advertise-address=127.0.0.1 --secure-port="$port" \
    --endpoint-reconciler-type=none --service-cluster-ip-range=10.0.0.0/24 \
    --tls-cert-file="$dir/server.crt" --tls-private-key-file="$dir/server.key" \
    --client-ca-file="$dir/ca.crt" --token-auth-file="$dir/tokens.csv" --authorization-mode=RBAC \
    --service-account-issuer="$server" --service-account-key-file="$dir/sa.key" \
    --service-account-signing-key-file="$dir/sa.key" --disable-admission-plugins=ServiceAccount \
    --enable-logs-handler=false --profiling=false

  await_ready "$server"

  cat >kubeconfig <<YAML
apiVersion: v1
kind: Config
current-context: token
clusters:
- name: test
  cluster:
    server: $server
    certificate-authority-data: $(base64 -w0 ca.crt)
users:
- name: token
  user:
    token: "$admin"
- name: cert
  user:
    client-certificate-data: $(base64 -w0 client.crt)
    client-key-data: $(base64 -w0 client.key)
- name: nobody
  user:
    token: "$nobody"
- name: watcher
  user:
    token: "$watcher"
contexts:
- {name: watcher, context: {cluster: test, user: watcher}}
- {name: token, context: {cluster: test, user: token}}
- {name: cert, context: {cluster: test, user: cert}}
- {name: nobody, context: {cluster: test, user: nobody}}
YAML
  trap - EXIT
  echo "$dir/kubeconfig"
}

restart() {
  running kube-apiserver || die "not running in $dir"
  cd "$dir"
  local command server
  server=$(sed -n 's/^ *server: //p' kubeconfig)
  mapfile -d '' command <"/proc/$(<kube-apiserver.pid)/cmdline"
  kill -KILL "$(<kube-apiserver.pid)"
  # Its command line is gone before its last thread has let go of the port.
  while running kube-apiserver || (exec 3<>"/dev/tcp/127.0.0.1/${server##*:}") 2>/dev/null; do sleep 0.05; done
  launch kube-apiserver "${command[@]:1}"
  await_ready "$server"
}

# The data is throwaway, so there is no graceful shutdown to wait for.
stop() {
  local name
  for name in kube-apiserver etcd; do
    if running $name; then kill -KILL "$(<"$dir/$name.pid")"; fi
    while running $name; do sleep 0.05; done
    rm -f "$dir/$name.pid"
  done
}

case ${1-}:$# in
  build:1) build ;;
  start:2 | restart:2 | stop:2) dir=$(realpath -m -- "$2"); "$1" ;;
  *) die "usage: build | start DIR | restart DIR | stop DIR" ;;
esac
