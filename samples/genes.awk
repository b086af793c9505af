# Makes up a gene at each of the first focal events in a table of true changes: two changes at most 12 probes apart.
BEGIN { OFS = "\t" }
$1 == sample && $2 == chromosome && $3 - row <= 12 && genes < 8 { print $2, position, position + 200000, "GENE" ++genes }
{ sample = $1; chromosome = $2; row = $3; position = $4 }
