; Takes the place of cadesk.exe in trial.py. It notes its version and arguments, and runs while C:\hold exists.
Target amd64-unicode
RequestExecutionLevel user
SilentInstall silent
OutFile "${OUTPUT}"

!include LogicLib.nsh

Section
  FileOpen $0 "C:\started.tmp" w
  FileWrite $0 "${VERSION} $CMDLINE"
  FileClose $0
  Rename "C:\started.tmp" "C:\started"
  ${DoWhile} ${FileExists} "C:\hold"
    Sleep 100
  ${Loop}
SectionEnd
