package lpfile

var WriteLPInBands = writeLP
