# Tests, builds and tries the installers on three systems. docs/installing.md lists the signing secrets.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The builder's C library sets the oldest Linux that the package runs on.
        system: [ubuntu-22.04, windows-2025, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    env:
      SIGN_WINDOWS: ${{ github.event_name != 'pull_request' && secrets.WINDOWS_CERTIFICATE != '' }}
      SIGN_MACOS: ${{ github.event_name != 'pull_request' && secrets.MACOS_CERTIFICATE != '' }}
      CADESK_MAINTAINER: ${{ vars.MAINTAINER }}
      CADESK_TIMESTAMP_SERVER: ${{ vars.TIMESTAMP_SERVER }}
      PYTHONUTF8: "1"
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: packaging/requirements.txt

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$(python packaging/dev.py run --version | tr -d '\r')" = "cadesk ${GITHUB_REF_NAME#v}"
      - name: Test
        run: python packaging/dev.py test
      - name: Lint
        if: runner.os == 'Linux'
        run: python packaging/dev.py lint

      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --version 3.11.0 --allow-downgrade --yes --no-progress
      - name: Load the Windows certificate
        if: runner.os == 'Windows' && env.SIGN_WINDOWS == 'true'
        shell: pwsh
        env:
          CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
        run: |
          $file = Join-Path $env:RUNNER_TEMP certificate.pfx
          [IO.File]::WriteAllBytes($file, [Convert]::FromBase64String($env:CERTIFICATE))
          $password = ConvertTo-SecureString $env:PASSWORD -AsPlainText -Force
          $loaded = Import-PfxCertificate $file -CertStoreLocation Cert:\CurrentUser\My -Password $password
          Remove-Item $file
          $thumbprint = ($loaded | Where-Object HasPrivateKey).Thumbprint
          Add-Content $env:GITHUB_ENV "CADESK_SIGNING_IDENTITY=$thumbprint"
          $tools = Get-Item "${env:ProgramFiles(x86)}\Windows Kits\10\bin\*\x64\signtool.exe"
          Add-Content $env:GITHUB_PATH ($tools | Select-Object -Last 1).DirectoryName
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
        run: python packaging/dev.py installer

      - name: Install, use and remove the package
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install --yes ./dist/*.deb
          python packaging/dev.py smoke /usr/bin/cadesk
          sudo apt-get remove --yes cadesk
      - name: Install, use and remove the program
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $place = "$env:LOCALAPPDATA\Programs\cadesk"
          Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait
          python packaging/dev.py smoke "$place\cadesk-cli.exe"
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          Start-Process "$place\uninstall.exe" /S -Wait
          if (Test-Path "$place\cadesk.exe") { throw "The uninstaller left the program behind." }
      - name: Copy the application out of the image, and use it
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/cadesk.app" /Applications/cadesk.app
          hdiutil detach "$RUNNER_TEMP/image"
          codesign --verify --deep --strict /Applications/cadesk.app
          python packaging/dev.py smoke /Applications/cadesk.app/Contents/MacOS/cadesk

      - uses: actions/upload-artifact@v6
        with:
          name: cadesk-${{ runner.os }}
          path: dist/
          compression-level: 0
          if-no-files-found: error
