; The Windows installer, for one user and with no need for an administrator.
; scripts/bundle defines VERSION, FOLDER, OUT and ICON, and writes the lists TYPES and FILES.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
Name "mastgui"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\mastgui"

!define WINDOW "$INSTDIR\mastgui-window.exe"
!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\mastgui"

!include MUI2.nsh
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Tree files keep their default program, and gain mastgui under "Open with".
!macro Offer SUFFIX TITLE OWN
  WriteRegStr HKCU "${CLASSES}\mastgui.${SUFFIX}" "" "${TITLE}"
  WriteRegStr HKCU "${CLASSES}\mastgui.${SUFFIX}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\mastgui.${SUFFIX}\shell\open\command" "" '"${WINDOW}" "%1"'
  WriteRegStr HKCU "${CLASSES}\.${SUFFIX}\OpenWithProgids" "mastgui.${SUFFIX}" ""
  !if ${OWN} = 1
    WriteRegStr HKCU "${CLASSES}\.${SUFFIX}" "" "mastgui.${SUFFIX}"
  !endif
!macroend

!macro Withdraw SUFFIX TITLE OWN
  DeleteRegKey HKCU "${CLASSES}\mastgui.${SUFFIX}"
  DeleteRegValue HKCU "${CLASSES}\.${SUFFIX}\OpenWithProgids" "mastgui.${SUFFIX}"
  !if ${OWN} = 1
    DeleteRegValue HKCU "${CLASSES}\.${SUFFIX}" ""
  !endif
!macroend

!macro ForEachType ACTION
  !define /redef EACH ${ACTION}
  !include "${TYPES}"
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; Associations changed.
!macroend

Section
  ; A module left by an older release could hide its successor.
  ${If} ${FileExists} "${WINDOW}"
    !include "${FILES}"
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${FOLDER}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; The shortcut starts there.
  CreateShortcut "$SMPROGRAMS\mastgui.lnk" "${WINDOW}"
  !insertmacro ForEachType Offer
  WriteRegStr HKCU "${UNINSTALL}" DisplayName "mastgui"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
SectionEnd

Section Uninstall
  !insertmacro ForEachType Withdraw
  DeleteRegKey HKCU "${UNINSTALL}"
  Delete "$SMPROGRAMS\mastgui.lnk"
  !include "${FILES}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
