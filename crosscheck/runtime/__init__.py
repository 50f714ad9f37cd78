"""What every command needs while it runs. This is the lowest layer of `crosscheck`.

`workers` runs jobs on several processes, while `progress` shows how far they are. `wide` compares the results in
100-digit arithmetic, and `digits` turns them into decimal text with only the digits that are right. The text then goes
to the screen through `terminal`, or to a file through `output`; `junit` formats results for a CI service.
`exits` runs a command on the standard streams that `streams` guards, and turns whatever ends it into an exit status.
"""
