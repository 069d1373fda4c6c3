$! Builds the stock-keeping example in the default directory, and makes its file if there is none.
$!
$!     $ @SYS$EXAMPLES:[.STOCK]BUILD
$!     $ RUN STOCK
$!
$ here = F$PARSE("A.B;1", F$ENVIRONMENT("PROCEDURE")) - "A.B;1"
$ CC/OBJECT=SYS$DISK:[]STOCK 'here'STOCK.C
$ LINK STOCK
$ DELETE STOCK.OBJ;*
$ IF F$SEARCH("STOCK.DAT") .NES. "" THEN EXIT
$ CREATE/FDL='here'STOCK.FDL STOCK.DAT
$ OPEN/READ/WRITE stock STOCK.DAT
$ WRITE stock F$FAO("!8AS!24AS!6UL", "BOLT", "Bolt, M6 by 40", 120)
$ WRITE stock F$FAO("!8AS!24AS!6UL", "NUT", "Nut, M6", 300)
$ WRITE stock F$FAO("!8AS!24AS!6UL", "WASHER", "Washer, 6 mm", 45)
$ CLOSE stock
