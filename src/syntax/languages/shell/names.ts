// This module says how names in shell code, including fish, are recognised and linked to their definitions.
import type { NameToDefinitionHyperlinkRules } from '../../code/language.js';

/** All shells use one namespace for their names, since they often share start-up files. */
export const rulesForLinkingNamesInShell: NameToDefinitionHyperlinkRules = {
  words: /(?<![\w./-])\w[\w-]*(?![\w./=])/g,
  namespace: 'sh',
};
