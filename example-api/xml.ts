import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { ResolveError } from 'resolvent';

/** Makes a `parse` for `payload`. The elements named in `lists` give an array even when alone. */
export function xmlParser(lists: readonly string[]): (text: string) => unknown {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    // Without this, a character reference such as "&#235;" is left as it stands.
    htmlEntities: true,
    // The schema converts values. The parser would take "007" for the number 7.
    parseTagValue: false,
    isArray: (name) => lists.includes(name),
  });

  return (text) => {
    // A client that reads a UTF-16 or Windows-1252 file as UTF-8 leaves these behind.
    if (text.includes('\uFFFD') || text.includes('\0')) {
      throw invalid('The XML was read in the wrong encoding. Save the file as UTF-8.');
    }
    const start = text.search(/\S/);
    if (start < 0) throw invalid('The XML is empty.');
    // A pasted document often starts with a blank line, which may not stand before "<?xml".
    const xml = text.slice(start);
    const verdict = XMLValidator.validate(xml);
    if (verdict === true) return parser.parse(xml);
    const skippedLines = text.slice(0, start).split('\n').length - 1;
    throw invalid(`The XML is not well-formed at line ${verdict.err.line + skippedLines}.`);
  };
}

/** The client reads this message. Any other error from `parse` follows "could not be parsed". */
function invalid(message: string): ResolveError {
  return new ResolveError({ reason: 'invalid', message });
}
