type point = {x : int; y : int; dx : int; dy : int; name : string}

let step p = {p with x = (p.x + p.dx) mod 1000; y = (p.y + p.dy + p.x) mod 1000}
let rec walk n p = if n = 0 then p else walk (n - 1) (step p)
let () =
  let p = walk 100000001 {x = 0; y = 0; dx = 3; dy = 7; name = "probe"} in
  Printf.printf "%s %d %d\n" p.name p.x p.y
