; Packs the folder for Windows into an installer for one user: python packaging/launch.py windows

!searchparse /file "../../railcap_engine/version.py" '__version__ = "' VERSION '"'
!searchparse /file "../../LICENSE" "Copyright " COPYRIGHT
!define /ifndef SOURCE "..\..\dist\railcap"
!define /ifndef OUTPUT "..\..\dist\railcap-${VERSION}-setup.exe"
!define OLDEST_BUILD 17763 ; Windows 10, version 1809, which Qt needs
!define PROGRAM "$INSTDIR\railcap-window.exe"
!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\RailCap"

; A 64-bit Wine runs only the 64-bit installer. Debian's NSIS can make one; NSIS's own build cannot.
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
    Target amd64-unicode
!else
    Unicode true
!endif
ManifestDPIAware true
Name "RailCap"
OutFile "${OUTPUT}"
RequestExecutionLevel user
InstallDir "$LOCALAPPDATA\Programs\RailCap"
SetCompressor zlib ; LZMA would make the file smaller, but takes minutes to pack

!include "LogicLib.nsh"
!include "MUI2.nsh"
!include "WinVer.nsh"
!include "x64.nsh"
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

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "RailCap"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileDescription "RailCap"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "Copyright ${COPYRIGHT}"

LangString PROJECT ${LANG_ENGLISH} "RailCap project"
LangString PROJECT ${LANG_RUSSIAN} "Проект RailCap"
LangString PROJECT ${LANG_UZBEK} "RailCap loyihasi"
LangString RUNNING ${LANG_ENGLISH} "RailCap is open. Save your work and close it."
LangString RUNNING ${LANG_RUSSIAN} "RailCap запущен. Сохраните работу и закройте его."
LangString RUNNING ${LANG_UZBEK} "RailCap ochiq. Ishingizni saqlab, uni yoping."
LangString OLD_WINDOWS ${LANG_ENGLISH} "RailCap needs 64-bit Windows 10, version 1809, or later."
LangString OLD_WINDOWS ${LANG_RUSSIAN} "Для RailCap требуется 64-разрядная Windows 10 версии 1809 или новее."
LangString OLD_WINDOWS ${LANG_UZBEK} "RailCap uchun 64 bitli Windows 10 (1809-versiya) yoki yangirog‘i kerak."
LangString PREPARING ${LANG_ENGLISH} "Preparing the first start…"
LangString PREPARING ${LANG_RUSSIAN} "Подготовка к первому запуску…"
LangString PREPARING ${LANG_UZBEK} "Birinchi ishga tushirishga tayyorlanmoqda…"
LangString NO_START ${LANG_ENGLISH} "RailCap is installed, but did not start. It needs a processor with SSE4.2. Check also that the antivirus has not blocked its files."
LangString NO_START ${LANG_RUSSIAN} "RailCap установлен, но не запустился. Требуется процессор с SSE4.2. Проверьте также, не заблокировал ли его файлы антивирус."
LangString NO_START ${LANG_UZBEK} "RailCap o‘rnatildi, lekin ishga tushmadi. SSE4.2 li protsessor kerak. Antivirus uning fayllarini bloklamaganini ham tekshiring."

; Removes only what the installer put there, and nothing while RailCap runs. A library that is in
; use cannot be opened for writing, and RailCap always uses this one.
!define IN_USE "$INSTDIR\_internal\vcruntime140.dll"
!macro RemoveProgram
    ${DoWhile} ${FileExists} "${IN_USE}"
        ClearErrors
        FileOpen $0 "${IN_USE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(RUNNING)" /SD IDCANCEL IDCANCEL`
            Abort
        ${EndIf}
    ${Loop}
    Delete "${PROGRAM}"
    Delete "$INSTDIR\railcap.exe"
    Delete "$INSTDIR\README.txt"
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
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastBuild} ${OLDEST_BUILD}
        MessageBox MB_ICONSTOP "$(OLD_WINDOWS)" /SD IDOK
        Abort "$(OLD_WINDOWS)"
    ${EndIf}
    !insertmacro RemoveProgram
    SetOutPath "$INSTDIR"
    File "${SOURCE}\railcap.exe" "${SOURCE}\railcap-window.exe" "${SOURCE}\README.txt"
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
    SectionGetSize 0 $0
    WriteRegDWORD HKCU "${UNINSTALL}" "EstimatedSize" $0
    !insertmacro TellExplorer

    DetailPrint "$(PREPARING)"
    nsExec::ExecToLog '"$INSTDIR\_internal\python.exe" "$INSTDIR\_internal\prepare.py"'
    Pop $0
    ${If} $0 != 0
        MessageBox MB_ICONEXCLAMATION "$(NO_START)" /SD IDOK
        SetErrorLevel 3
    ${EndIf}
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
