import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.ja.JapaneseTokenizer;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.analysis.synonym.SynonymGraphFilter;
import org.apache.lucene.analysis.synonym.SynonymMap;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/**
 * Reads a synonyms file as Solr and Elasticsearch do, and prints the terms that each line of a second file gives.
 * Each further argument is a tokenizer to do so with: WHITESPACE, or kuromoji's mode NORMAL or SEARCH.
 */
public class Synonyms {
    public static void main(String[] arguments) throws Exception {
        PrintStream out = new PrintStream(System.out, true, "UTF-8");
        for (int at = 2; at < arguments.length; at++) {
            Analyzer analyzer = arguments[at].equals("WHITESPACE") ? new WhitespaceAnalyzer() : kuromoji(arguments[at]);
            SolrSynonymParser parser = new SolrSynonymParser(true, true, analyzer);
            parser.parse(Files.newBufferedReader(Path.of(arguments[0])));
            SynonymMap synonyms = parser.build();
            for (String query : Files.readAllLines(Path.of(arguments[1]))) {
                try (TokenStream terms = new SynonymGraphFilter(analyzer.tokenStream("", query), synonyms, false)) {
                    CharTermAttribute term = terms.addAttribute(CharTermAttribute.class);
                    terms.reset();
                    while (terms.incrementToken()) {
                        out.print(term + " ");
                    }
                    terms.end();
                }
                out.println();
            }
        }
    }

    /** It discards punctuation, as it does by default, and compound tokens. */
    static Analyzer kuromoji(String mode) {
        return new Analyzer() {
            @Override
            protected TokenStreamComponents createComponents(String field) {
                return new TokenStreamComponents(new JapaneseTokenizer(null, true, true, JapaneseTokenizer.Mode.valueOf(mode)));
            }
        };
    }
}
