<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>$IDENTIFIER</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>cadesk</name>
  <summary>$SUMMARY</summary>
  <description>
    <p>$DESCRIPTION</p>
  </description>
  <launchable type="desktop-id">cadesk.desktop</launchable>
  <provides>
    <binary>cadesk</binary>
    <mediatype>$MIME_TYPE</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="$VERSION" date="$DATE"/>
  </releases>
</component>
