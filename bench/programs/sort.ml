let rec numbers n seed xs =
  if n = 0 then xs else numbers (n - 1) (seed * 48271 mod 2147483647) (seed :: xs)

let rec split xs a b = match xs with [] -> (a, b) | x :: rest -> split rest (x :: b) a

let rec merge (a : int list) b = match (a, b) with
  | (x :: more_a, y :: more_b) -> if x <= y then x :: merge more_a b else y :: merge a more_b
  | ([], _) -> b
  | _ -> a

let rec sort xs = match xs with
  | _ :: _ :: _ -> let (a, b) = split xs [] [] in merge (sort a) (sort b)
  | _ -> xs

let rec hash xs h = match xs with [] -> h | x :: rest -> hash rest ((h * 31 + x) mod 1000003)
let rec rounds n h = if n = 0 then h else rounds (n - 1) (hash (sort (numbers 2000 n [])) h)
let () = Printf.printf "%d\n" (rounds 2000 0)
