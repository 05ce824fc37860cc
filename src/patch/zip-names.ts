// Windows zips a name in the computer's own code page, and does not say which that is.

/** The upper halves of code pages 437, 850 and 852, which `TextDecoder` lacks. */
const DOS_PAGES = [
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
];
const OTHER_PAGES = ['windows-1252', 'ibm866', 'shift_jis', 'gbk', 'big5', 'euc-kr'];

function decoded(bytes: Uint8Array, encoding: string): string[] {
  try {
    return [new TextDecoder(encoding, { fatal: true }).decode(bytes)];
  } catch {
    return [];
  }
}

/** Each way to read the name, the likeliest first. The name in the patch then tells which is right. */
export function readingsOf(name: Uint8Array, isUtf8: boolean): string[] {
  if (isUtf8 || name.every((byte) => byte < 128)) return [new TextDecoder().decode(name)];
  return [
    // macOS and Linux write UTF-8 without always saying so.
    ...decoded(name, 'utf-8'),
    ...DOS_PAGES.map((page) =>
      Array.from(name, (byte) => (byte < 128 ? String.fromCharCode(byte) : page[byte - 128])).join(''),
    ),
    ...OTHER_PAGES.flatMap((page) => decoded(name, page)),
  ];
}
