; Packs the folder that `launch.py freeze` makes on Windows into an installer for one user.
;     makensis packaging/windows/installer.nsi

!searchparse /file "../../railcap_engine/version.py" '__version__ = "' VERSION '"'
!define /ifndef SOURCE "..\..\dist\railcap"
!define /ifndef OUTPUT "..\..\dist\railcap-${VERSION}-setup.exe"
!define PROGRAM "$INSTDIR\railcap-window.exe"
!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\RailCap"

Unicode true
ManifestDPIAware true
Name "RailCap"
OutFile "${OUTPUT}"
RequestExecutionLevel user
InstallDir "$LOCALAPPDATA\Programs\RailCap"
SetCompressor /SOLID lzma

!include "LogicLib.nsh"
!include "MUI2.nsh"
!define MUI_ICON "..\..\resources\icons\railcap.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_LANGDLL_ALLLANGUAGES
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "Russian"
!insertmacro MUI_LANGUAGE "Uzbek"
!insertmacro MUI_RESERVEFILE_LANGDLL

LangString PROJECT ${LANG_ENGLISH} "RailCap project"
LangString PROJECT ${LANG_RUSSIAN} "Проект RailCap"
LangString PROJECT ${LANG_UZBEK} "RailCap loyihasi"
LangString RUNNING ${LANG_ENGLISH} "RailCap is open. Save your work and close it."
LangString RUNNING ${LANG_RUSSIAN} "RailCap запущен. Сохраните работу и закройте его."
LangString RUNNING ${LANG_UZBEK} "RailCap ochiq. Ishingizni saqlab, uni yoping."

; Removes only what the installer put there, and nothing while RailCap runs.
!macro RemoveProgram
    ${Do}
        Delete "${PROGRAM}"
        ${IfNot} ${FileExists} "${PROGRAM}"
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(RUNNING)" /SD IDCANCEL IDCANCEL`
            Abort
        ${EndIf}
    ${Loop}
    Delete "$INSTDIR\railcap.exe"
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\licences"
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Section
    !insertmacro RemoveProgram
    SetOutPath "$INSTDIR"
    File "${SOURCE}\railcap.exe" "${SOURCE}\railcap-window.exe"
    File /r "${SOURCE}\_internal" "${SOURCE}\licences"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\RailCap.lnk" "${PROGRAM}"
    CreateShortcut "$DESKTOP\RailCap.lnk" "${PROGRAM}"

    WriteRegStr HKCU "${CLASSES}\.railcap" "" "RailCap.Project"
    WriteRegStr HKCU "${CLASSES}\RailCap.Project" "" "$(PROJECT)"
    WriteRegStr HKCU "${CLASSES}\RailCap.Project\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${CLASSES}\RailCap.Project\shell\open\command" "" '"${PROGRAM}" "%1"'
    WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "RailCap"
    WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "${PROGRAM}"
    WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
    !insertmacro TellExplorer
SectionEnd

; Projects, preferences and recovery copies stay.
Section "Uninstall"
    !insertmacro RemoveProgram
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\RailCap.lnk"
    Delete "$DESKTOP\RailCap.lnk"
    DeleteRegKey HKCU "${CLASSES}\.railcap"
    DeleteRegKey HKCU "${CLASSES}\RailCap.Project"
    DeleteRegKey HKCU "${UNINSTALL}"
    !insertmacro TellExplorer
SectionEnd
