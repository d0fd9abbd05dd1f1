#include "report/audit/languages.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"

const char *rs_unread_language(const char *path) {
    static const char *const languages[][2] = {{".adb", "Ada"},
                                               {".ads", "Ada"},
                                               {".bas", "Basic"},
                                               {".vb", "Basic"},
                                               {".cs", "C#"},
                                               {".chpl", "Chapel"},
                                               {".clj", "Clojure"},
                                               {".pyx", "Cython"},
                                               {".dart", "Dart"},
                                               {".ex", "Elixir"},
                                               {".fs", "F#"},
                                               {".go", "Go"},
                                               {".hs", "Haskell"},
                                               {".pro", "IDL"},
                                               {".js", "JavaScript"},
                                               {".mjs", "JavaScript"},
                                               {".ipynb", "Jupyter"},
                                               {".kt", "Kotlin"},
                                               {".lisp", "Lisp"},
                                               {".lua", "Lua"},
                                               {".mpl", "Maple"},
                                               {".nb", "Mathematica"},
                                               {".wl", "Mathematica"},
                                               {".mo", "Modelica"},
                                               {".nim", "Nim"},
                                               {".ml", "OCaml"},
                                               {".pas", "Pascal"},
                                               {".pl", "Perl"},
                                               {".pm", "Perl"},
                                               {".php", "PHP"},
                                               {".r", "R"},
                                               {".rb", "Ruby"},
                                               {".sage", "Sage"},
                                               {".scala", "Scala"},
                                               {".scm", "Scheme"},
                                               {".sci", "Scilab"},
                                               {".swift", "Swift"},
                                               {".ts", "TypeScript"},
                                               {".zig", "Zig"}};
    const char *dot = strrchr(path, '.');
    for (int k = 0; dot && k < RS_COUNT(languages); k++)
        if (strcasecmp(dot, languages[k][0]) == 0)
            return languages[k][1];
    return NULL;
}
