// A cover is reached exactly when the assertion of its opposite fails.
(* techmap_celltype = "$cover" *)
module cover_to_assertion (input A, EN);
  \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN));
endmodule
