// Cyrillic and Greek letters, dashes and quotation marks, each followed by the ASCII character that it resembles.
const PAIRS =
  'аaеeоoрpсcуyхxіiјjѕsһhԁdԛqԝwАAВBЕEКKМMНHОOРPСCТTХXУYІIЈJЅS' +
  'οoνvιiρpΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXɡgɑa' +
  "‐-‑-‒-–-—-−-‘'’'ʼ'′'“\"”\"⁄/∕/×x";
const PLAIN = new Map(PAIRS.match(/../g)!.map((pair) => [pair[0]!, pair[1]!]));

/** Text as the eye takes it: two texts with one appearance are easily taken for each other. */
export function appearance(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[^ -~]/g, (character) => PLAIN.get(character) ?? character);
}
