# Sourced by the checks that need Debian's packages.

install_packages() {
    local installed
    installed=$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed || true)
    if ((installed < $#)); then
        apt-get update -qq
        apt-get install -y -qq --no-install-recommends "$@"
    fi
}

# Rustup's toolchain may lack the source of `core`, which other targets need. Debian's installs beside it.
install_cross_toolchain() {
    install_packages rustc-web cargo-web rust-web-src "$@"
}

cross_cargo() {
    RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc /usr/bin/cargo "$@"
}
