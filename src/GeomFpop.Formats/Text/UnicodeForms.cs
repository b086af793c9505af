using System.Text;

namespace GeomFpop.Formats.Text;

/// <summary>
/// Splits Latin, Greek, Cyrillic, Japanese and Korean letters into their parts, as macOS does in the names of files. The program
/// runs without ICU, and <see cref="string.Normalize()"/> then changes nothing.
/// </summary>
internal static class UnicodeForms
{
    /// <summary>These are Unicode's canonical decompositions: a mark, the letters that have it, and each without it.</summary>
    private static readonly (char Mark, string Letters, string Bases)[] Marks =
    [
        ('\u0300', "ÀÈÌÒÙàèìòùǛǜǸǹЀЍѐѝḔḕṐṑẀẁẦầẰằỀềỒồỜờỪừỲỳ", "AEIOUaeiouÜüNnЕИеиĒēŌōWwÂâĂăÊêÔôƠơƯưYy"),
        ('\u0301', "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘǴǵǺǻǼǽǾǿΆΈΉΊΌΎΏΐάέήίΰόύώ", "AEIOUYaeiouyCcLlNnRrSsZzÜüGgÅåÆæØøΑΕΗΙΟΥΩϊαεηιϋουω"),
        ('\u0301', "ϓЃЌѓќḈḉḖḗḮḯḰḱḾḿṌṍṒṓṔṕṸṹẂẃẤấẮắẾếỐốỚớỨứ", "ϒГКгкÇçĒēÏïKkMmÕõŌōPpŨũWwÂâĂăÊêÔôƠơƯư"),
        ('\u0302', "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẐẑẬậỆệỘộ", "AEIOUaeiouCcGgHhJjSsWwYyZzẠạẸẹỌọ"),
        ('\u0303', "ÃÑÕãñõĨĩŨũṼṽẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ", "ANOanoIiUuVvÂâĂăEeÊêÔôƠơƯưYy"),
        ('\u0304', "ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭȪȫȬȭȰȱȲȳӢӣӮӯḠḡḸḹṜṝ", "AaEeIiOoUuÜüÄäȦȧÆæǪǫÖöÕõȮȯYyИиУуGgḶḷṚṛ"),
        ('\u0306', "ĂăĔĕĞğĬĭŎŏŬŭЎЙйўӁӂӐӑӖӗḜḝẶặ", "AaEeGgIiOoUuУИиуЖжАаЕеȨȩẠạ"),
        ('\u0307', "ĊċĖėĠġİŻżȦȧȮȯḂḃḊḋḞḟḢḣṀṁṄṅṖṗṘṙṠṡṤṥṦṧṨṩṪṫẆẇẊẋẎẏẛ", "CcEeGgIZzAaOoBbDdFfHhMmNnPpRrSsŚśŠšṢṣTtWwXxYyſ"),
        ('\u0308', "ÄËÏÖÜäëïöüÿŸΪΫϊϋϔЁЇёїӒӓӚӛӜӝӞӟӤӥӦӧӪӫӬӭӰӱӴӵӸӹḦḧṎṏṺṻẄ", "AEIOUaeiouyYΙΥιυϒЕІеіАаӘәЖжЗзИиОоӨөЭэУуЧчЫыHhÕõŪūW"),
        ('\u0308', "ẅẌẍẗ", "wXxt"),
        ('\u0309', "ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ", "AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy"),
        ('\u030a', "ÅåŮůẘẙ", "AaUuwy"),
        ('\u030b', "ŐőŰűӲӳ", "OoUuУу"),
        ('\u030c', "ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǙǚǦǧǨǩǮǯǰȞȟ", "CcDdEeLlNnRrSsTtZzAaIiOoUuÜüGgKkƷʒjHh"),
        ('\u030f', "ȀȁȄȅȈȉȌȍȐȑȔȕѶѷ", "AaEeIiOoRrUuѴѵ"),
        ('\u0311', "ȂȃȆȇȊȋȎȏȒȓȖȗ", "AaEeIiOoRrUu"),
        ('\u031b', "ƠơƯư", "OoUu"),
        ('\u0323', "ḄḅḌḍḤḥḲḳḶḷṂṃṆṇṚṛṢṣṬṭṾṿẈẉẒẓẠạẸẹỊịỌọỢợỤụỰựỴỵ", "BbDdHhKkLlMmNnRrSsTtVvWwZzAaEeIiOoƠơUuƯưYy"),
        ('\u0324', "Ṳṳ", "Uu"),
        ('\u0325', "Ḁḁ", "Aa"),
        ('\u0326', "ȘșȚț", "SsTt"),
        ('\u0327', "ÇçĢģĶķĻļŅņŖŗŞşŢţȨȩḐḑḨḩ", "CcGgKkLlNnRrSsTtEeDdHh"),
        ('\u0328', "ĄąĘęĮįŲųǪǫ", "AaEeIiUuOo"),
        ('\u032d', "ḒḓḘḙḼḽṊṋṰṱṶṷ", "DdEeLlNnTtUu"),
        ('\u032e', "Ḫḫ", "Hh"),
        ('\u0330', "ḚḛḬḭṴṵ", "EeIiUu"),
        ('\u0331', "ḆḇḎḏḴḵḺḻṈṉṞṟṮṯẔẕẖ", "BbDdKkLlNnRrTtZzh"),
        ('\u3099', "がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグ", "かきくけこさしすせそたちつてとはひふへほうゝカキク"),
        ('\u3099', "ゲゴザジズゼゾダヂヅデドバビブベボヴヷヸヹヺヾ", "ケコサシスセソタチツテトハヒフヘホウワヰヱヲヽ"),
        ('\u309a', "ぱぴぷぺぽパピプペポ", "はひふへほハヒフヘホ"),
    ];

    /// <summary>The text in Unicode's form D, with every kind of space made a plain one.</summary>
    public static string Decompose(string text)
    {
        var parts = new StringBuilder();
        foreach (char letter in text)
            AppendParts(parts, char.IsWhiteSpace(letter) ? ' ' : letter);
        return parts.ToString();
    }

    private static void AppendParts(StringBuilder parts, char letter)
    {
        if (letter is >= '\uac00' and <= '\ud7a3')
        {
            AppendHangul(parts, syllable: letter - '\uac00');
            return;
        }

        foreach ((char mark, string letters, string bases) in Marks)
        {
            if (letters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int index)
            {
                AppendParts(parts, bases[index]);
                parts.Append(mark);
                return;
            }
        }

        parts.Append(letter);
    }

    /// <summary>Syllables are numbered by their first consonant, then their vowel, and then any last consonant.</summary>
    private static void AppendHangul(StringBuilder parts, int syllable)
    {
        const int Vowels = 21;
        const int Endings = 28;
        parts.Append((char)('\u1100' + (syllable / (Vowels * Endings))));
        parts.Append((char)('\u1161' + (syllable / Endings % Vowels)));
        if (syllable % Endings > 0)
            parts.Append((char)('\u11a7' + (syllable % Endings)));
    }
}
