import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.analysis.synonym.SynonymGraphFilter;
import org.apache.lucene.analysis.synonym.SynonymMap;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Reads a synonyms file as Solr and Elasticsearch do, and prints the terms that each line of a second file gives. */
public class Synonyms {
    public static void main(String[] arguments) throws Exception {
        SolrSynonymParser parser = new SolrSynonymParser(true, true, new WhitespaceAnalyzer());
        parser.parse(Files.newBufferedReader(Path.of(arguments[0])));
        SynonymMap synonyms = parser.build();
        PrintStream out = new PrintStream(System.out, true, "UTF-8");
        for (String query : Files.readAllLines(Path.of(arguments[1]))) {
            TokenStream terms = new SynonymGraphFilter(new WhitespaceAnalyzer().tokenStream("", query), synonyms, false);
            CharTermAttribute term = terms.addAttribute(CharTermAttribute.class);
            terms.reset();
            while (terms.incrementToken()) {
                out.print(term + " ");
            }
            out.println();
        }
    }
}
