;; SPDX-License-Identifier: GPL-2.0-only
;; A data pipeline: persistent maps, sets and vectors over two registries.
(require '[clojure.string :as string] '[clojure.pprint] '[clojure.spec.alpha] '[clojure.test])

(def devices
  (vec (for [path ["/usr/share/misc/pci.ids" "/usr/share/misc/usb.ids"]
             line (string/split-lines (slurp path))
             :let [[_ depth id name] (re-matches #"(\t*)([0-9a-f]{4})\s+(.*)" line)]
             :when id]
         {:id (Long/parseLong id 16) :uuid (random-uuid) :name name :depth (count depth)
          :price (bigdec (/ (rand-int 90000) 100))
          :terms (set (map keyword (re-seq #"[a-z]{3,}" (string/lower-case name))))})))
(def by-term (reduce (fn [index device] (reduce #(update %1 %2 conj device) index (:terms device)))
                     (sorted-map) devices))
(def queries (mapv #(eval `(fn [device#] (contains? (:terms device#) ~%))) (take 500 (keys by-term))))
(def printed (mapv pr-str (take-nth 3 devices)))

(println "ready")
(read-line)
