"""What cadesk.app tells macOS about itself and its documents."""

from pathlib import Path
from typing import Any

from product import IDENTIFIER, MIME_TYPE, PROJECT_EXTENSION, PROJECT_KIND, VERSION

ENTITLEMENTS = Path(__file__).resolve().parent / "entitlements.plist"
OLDEST_MACOS = "14.4"  # that of the pinned Qt, though its wheel's name says less

_PROJECT_TYPE = f"{IDENTIFIER}.project"
_TABLE_TYPES = [
    "public.comma-separated-values-text",
    "public.tab-separated-values-text",
    "org.openxmlformats.spreadsheetml.sheet",
    "com.microsoft.excel.xls",
    "org.oasis-open.opendocument.spreadsheet",
]


def info_plist() -> dict[str, Any]:
    return {
        "CFBundleVersion": VERSION,
        "LSMinimumSystemVersion": OLDEST_MACOS,
        "LSApplicationCategoryType": "public.app-category.education",
        "NSPrincipalClass": "NSApplication",
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": PROJECT_KIND,
                "CFBundleTypeRole": "Editor",
                "CFBundleTypeIconFile": "cadesk.icns",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_PROJECT_TYPE],
            },
            # Offered under Open With and on the Dock icon, but never taken from the user's spreadsheet.
            {
                "CFBundleTypeName": "Table",
                "CFBundleTypeRole": "Viewer",
                "LSHandlerRank": "Alternate",
                "LSItemContentTypes": _TABLE_TYPES,
            },
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _PROJECT_TYPE,
                "UTTypeDescription": PROJECT_KIND,
                "UTTypeIconFile": "cadesk.icns",
                "UTTypeConformsTo": ["public.data", "public.content"],
                "UTTypeTagSpecification": {
                    "public.filename-extension": [PROJECT_EXTENSION.removeprefix(".")],
                    "public.mime-type": [MIME_TYPE],
                },
            }
        ],
    }
