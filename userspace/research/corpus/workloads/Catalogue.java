// SPDX-License-Identifier: GPL-2.0-only
// A catalogue service, compiled in memory: XML documents and a word graph.
import java.io.File;
import java.nio.file.*;
import java.time.Instant;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import javax.xml.parsers.DocumentBuilderFactory;

public class Catalogue {
	record Sense(long id, List<String> words, String gloss, Instant seen, List<Sense> related) {}

	public static void main(String[] args) throws Exception {
		var documents = new ArrayList<org.w3c.dom.Document>();
		for (String name : List.of("iso_639-3", "iso_639-2", "iso_4217", "iso_15924")) {
			var document = DocumentBuilderFactory.newInstance().newDocumentBuilder()
				.parse(new File("/usr/share/xml/iso-codes/" + name + ".xml"));
			document.normalizeDocument();
			documents.add(document);
		}

		var senses = new ConcurrentHashMap<Long, Sense>();
		var byWord = new TreeMap<String, Set<Sense>>();
		var usage = new HashMap<String, Double>();
		for (String line : Files.readAllLines(Path.of("/usr/share/wordnet/data.noun"))) {
			if (line.startsWith(" "))
				continue;
			String[] halves = line.split(" \\| "), fields = halves[0].split(" ");
			var sense = new Sense(Long.parseLong(fields[0]), new ArrayList<>(), halves[1],
					      Instant.now(), new LinkedList<>());
			for (int i = 0; i < Integer.parseInt(fields[3], 16); i++)
				sense.words().add(fields[4 + 2 * i]);
			for (String field : fields)
				if (field.matches("\\d{8}") && senses.containsKey(Long.valueOf(field)))
					sense.related().add(senses.get(Long.valueOf(field)));
			senses.put(sense.id(), sense);
			byWord.computeIfAbsent(fields[4], word -> Collections.newSetFromMap(new IdentityHashMap<>(2)))
				.add(sense);
			for (String word : halves[1].split("\\W+"))
				usage.merge(word, 1.0 / halves[1].length(), Double::sum);
		}

		// Otherwise most of the heap is one burst of short-lived garbage.
		System.gc();
		System.out.println("ready");
		System.in.read();
		System.out.println(List.of(documents, senses, byWord, usage).size());
	}
}
