# SPDX-License-Identifier: MIT
"""A batch command of each shape."""

import sys
from pathlib import Path

for number, text in enumerate([
    "$L2.5 ExecutePassthroughDLPAPI _DisablePwmSeq\r\nWriteReg 0xCCC, 8 # caf\u00e9\n",
    "DLP_RegIO_BeginLUTdata SEQ_LUT\nWriteReg 0x1111 1\nDLP_RegIO_EndLUTdata SEQ_LUT",
    "DLP_RegIO_WriteImageOrderLut 8 1 2 3\nDLP_Display_ParkDMD\nReadReg 1",
    "DLP_LED_SetLEDintensity 1 12.5\nDLP_Status_GetLEDdriverLitState 3",
    "DLP_TPG_SetTestPattern 0 9 7 512\nWriteSYNC 1 true 2 3 0\nDLP_Sync_Configure 3 1 2 3",
    "DLP_Img_DownloadBitplanePatternFromFlashToExtMem 0 98304 959",
    "DLP_RegIO_InitFromParallelFlashOffset 131072 1\nDLP_Source_SetDataSource 6",
    'RunBatchCommand "DLP_Display_VerticalFlip 1"',
    'RunBatchFile "C:\\a b\\INPUT" 0',
    "DLP_PWM_SetPeriod 256\nDLP_PWM_SetDutyCycle 4 64\nDLP_Source_SetDataSource SL_AUTO",
    "WriteReg 0x4c4 1666666\nWriteReg 0xcd0 960\nWriteReg 0xcd4 12790\n_EnablePwmSeq",
    "WriteExternalImage input 0",
    "DLP_Misc_ProgramEDID 0 0 33 input",
]):
    Path(sys.argv[1], str(number)).write_bytes(text.encode("utf-8" if number else "utf-16"))
