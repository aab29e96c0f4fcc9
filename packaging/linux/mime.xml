<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="$MIME_TYPE">
    <comment>$PROJECT_KIND</comment>
    <sub-class-of type="application/zip"/>
    <icon name="cadesk"/>
    <glob pattern="*$PROJECT_EXTENSION"/>
  </mime-type>
</mime-info>
