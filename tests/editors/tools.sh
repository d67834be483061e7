# shellcheck shell=bash disable=SC2034
# Where `install` puts the editors, their versions, and how a script gets ready to use them.
tools=${RDF_LSP_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/rdf-lsp-tools}
neovim_version=0.11.4
code_server_version=4.139.1
node_version=24

# Puts the tools on PATH, installs the npm packages if the lock files have changed, and makes a scratch folder.
prepare() {
  local folder
  [ -x "$tools/bin/code-server" ] || { echo "Run tests/editors/install first." >&2 && exit 2; }
  RDF_LSP_BINARY=$(realpath -e "${RDF_LSP_BINARY:?must name a built rdf-lsp}")
  export RDF_LSP_BINARY RDF_LSP_TOOLS=$tools PATH=$tools/bin:$PATH
  cd "$(dirname "${BASH_SOURCE[0]}")" || exit
  for folder in . ../../editors/vscode; do
    if ! cmp -s "$folder/package-lock.json" "$folder/node_modules/installed-lock.json"; then
      (cd "$folder" && npm ci --silent --ignore-scripts --prefer-offline &&
        cp package-lock.json node_modules/installed-lock.json)
    fi
  done
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
}
