// Small workbooks from their XML, for cases that no spreadsheet library would write.
#pragma once

#include <zip.h>

#include <map>
#include <string>

namespace backbook {

struct WorkbookXml {
  std::string rows, strings, styles, settings;
};

inline void write_workbook(const std::string& path, const WorkbookXml& xml) {
  const auto link = [](const std::string& type, const std::string& target) {
    return "<Relationship Id='" + type + "' Type='x/" + type + "' Target='" + target + "'/>";
  };
  const std::map<std::string, std::string> parts = {
      {"_rels/.rels", "<Relationships>" + link("officeDocument", "xl/workbook.xml") + "</Relationships>"},
      {"xl/_rels/workbook.xml.rels", "<Relationships>" + link("worksheet", "/xl/one.xml") +
                                         link("styles", "styles.xml") + link("sharedStrings", "strings.xml") +
                                         "</Relationships>"},
      {"xl/workbook.xml",
       "<workbook><sheets><sheet name='One' r:id='worksheet'/></sheets>" + xml.settings + "</workbook>"},
      {"xl/one.xml", "<worksheet><sheetData>" + xml.rows + "</sheetData></worksheet>"},
      {"xl/strings.xml", "<x:sst>" + xml.strings + "</x:sst>"},
      {"xl/styles.xml", "<styleSheet>" + xml.styles + "</styleSheet>"}};
  zip_t* zip = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    const zip_int64_t index =
        zip_file_add(zip, name.c_str(), zip_source_buffer(zip, text.data(), text.size(), 0), 0);
    zip_set_file_compression(zip, index, ZIP_CM_STORE, 0);
  }
  zip_close(zip);
}

}  // namespace backbook
