# Tests, builds and tries the installers on three systems, and publishes them for a tag.
# docs/dev/building.md lists the signing secrets.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The builder's C library sets the oldest Linux that the package runs on, and runners retire.
          - { system: ubuntu-24.04, container: "debian:12" }
          - { system: windows-2025, container: "" }
          - { system: macos-15, container: "" }
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    env:
      SIGN_WINDOWS: ${{ github.event_name != 'pull_request' && secrets.WINDOWS_SIGN_COMMAND != '' }}
      SIGN_MACOS: ${{ github.event_name != 'pull_request' && secrets.MACOS_CERTIFICATE != '' }}
      CADESK_MAINTAINER: ${{ vars.MAINTAINER }}
    steps:
      - name: Install Git and Python
        if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends ca-certificates git python3-venv python-is-python3
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        if: runner.os != 'Linux'
        with:
          python-version: "3.11"

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$(python packaging/dev.py run --version | tr -d '\r')" = "cadesk ${GITHUB_REF_NAME#v}"
      - name: Test
        run: python packaging/dev.py test
      - name: Test the window with the keys of macOS
        if: runner.os == 'Linux'
        run: python packaging/dev.py test --mac-keys tests/ui
      - name: Lint
        if: runner.os == 'Linux'
        run: python packaging/dev.py lint

      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --version 3.11.0 --allow-downgrade --yes --no-progress
      - name: Set up the tool that signs for Windows
        if: runner.os == 'Windows' && env.SIGN_WINDOWS == 'true'
        shell: pwsh
        env:
          SETUP: ${{ secrets.WINDOWS_SIGN_SETUP }}
        run: |
          $tools = Get-Item "${env:ProgramFiles(x86)}\Windows Kits\10\bin\*\x64\signtool.exe"
          Add-Content $env:GITHUB_PATH ($tools | Select-Object -Last 1).DirectoryName
          if ($env:SETUP) { Invoke-Expression $env:SETUP }
      - name: Load the macOS certificate
        if: runner.os == 'macOS' && env.SIGN_MACOS == 'true'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
          APPLE_TEAM: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          keychain=$RUNNER_TEMP/signing.keychain-db
          file=$RUNNER_TEMP/certificate.p12
          lock=$(uuidgen)
          security create-keychain -p "$lock" "$keychain"
          security set-keychain-settings "$keychain"
          security unlock-keychain -p "$lock" "$keychain"
          security list-keychains -d user -s "$keychain" login.keychain
          base64 --decode <<<"$CERTIFICATE" >"$file"
          security import "$file" -k "$keychain" -P "$PASSWORD" -T /usr/bin/codesign
          rm "$file"
          security set-key-partition-list -S apple-tool:,apple: -k "$lock" "$keychain" >/dev/null
          identity=$(security find-identity -v -p codesigning "$keychain" | awk 'NR == 1 { print $2 }')
          echo "CADESK_SIGNING_IDENTITY=$identity" >>"$GITHUB_ENV"
          if [ -n "$APPLE_ID" ]; then
            xcrun notarytool store-credentials cadesk \
              --apple-id "$APPLE_ID" --password "$APPLE_PASSWORD" --team-id "$APPLE_TEAM"
            echo "CADESK_NOTARY_PROFILE=cadesk" >>"$GITHUB_ENV"
          fi

      - name: Build the installers
        env:
          CADESK_SIGN_COMMAND: >-
            ${{ runner.os == 'Windows' && env.SIGN_WINDOWS == 'true' && secrets.WINDOWS_SIGN_COMMAND || '' }}
        run: python packaging/dev.py installer

      - name: Install, use and remove the package
        if: runner.os == 'Linux'
        run: |
          apt-get install --yes ./dist/*.deb
          python packaging/dev.py smoke /usr/bin/cadesk
          apt-get remove --yes cadesk
      - name: Install, use, upgrade and remove the program
        if: runner.os == 'Windows'
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          if gh release view >/dev/null; then
            gh release download --pattern '*-setup.exe' --output build/older-setup.exe
            python packaging/dev.py try-windows --older build/older-setup.exe
          else
            python packaging/dev.py try-windows
          fi
      - name: Copy the application out of the image, and use it
        if: runner.os == 'macOS'
        run: |
          # hdiutil fails now and then with "Resource busy".
          patiently() {
            for pause in 5 10 20 40 60; do
              "$@" && return
              sleep "$pause"
            done
            "$@"
          }
          patiently hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/cadesk.app" /Applications/cadesk.app
          patiently hdiutil detach "$RUNNER_TEMP/image"
          codesign --verify --deep --strict /Applications/cadesk.app
          python packaging/dev.py smoke /Applications/cadesk.app/Contents/MacOS/cadesk

      - uses: actions/upload-artifact@v6
        with:
          name: cadesk-${{ runner.os }}
          path: dist/
          compression-level: 0
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: cadesk-*
          path: dist
          merge-multiple: true
      - name: Publish the installers with their checksums
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum cadesk* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" cadesk* SHA256SUMS \
            --verify-tag --title "cadesk ${GITHUB_REF_NAME#v}" --generate-notes
