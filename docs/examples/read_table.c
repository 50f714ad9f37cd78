/* Reads a table of `monopole table --plain` from the standard input. */
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    static char line[100000];
    while (fgets(line, sizeof line, stdin)) {
        double cell[100];
        int count = 0;
        char *at = line, *end;
        if (line[0] == '#') continue;
        for (; count < 100; count++, at = end) {
            cell[count] = strtod(at, &end);
            if (end == at) break;
        }
        /* Your test goes here. This prints the row. */
        for (int i = 0; i < count; i++) printf("%.17g%c", cell[i], i + 1 < count ? ' ' : '\n');
    }
    return 0;
}
