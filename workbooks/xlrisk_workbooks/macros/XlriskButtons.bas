Option Explicit

Public Sub XlriskImportData()
    XlriskPress "import_data"
End Sub

Public Sub XlriskRefresh()
    XlriskPress "refresh"
End Sub

Public Sub XlriskRebuild()
    XlriskPress "rebuild"
End Sub

Public Sub XlriskRecalculate()
    XlriskPress "recalculate"
End Sub

Public Sub XlriskExportPdf()
    XlriskPress "export_pdf"
End Sub

Public Sub XlriskWriteReport()
    XlriskPress "write_report"
End Sub
