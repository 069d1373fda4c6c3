! dcl --import, and the readers of save sets, archives and disk images.

.FACILITY IMPORT, 1990

    IMPORTED    /SUCCESS <!UL file!%S imported into !AS>
    PRESENT     /INFO    <!UL file!%S already there, and the same>
    REBUILD     /INFO    <!UL file!%S !AS:>
    OPENIN      /FATAL   <error opening !AS as input>
    OPENOUT     /FATAL   <error opening !AS as output>
    UNKNOWN     /FATAL   <!AS is not a save set, a ZIP archive or a disk image>
    LOST        /ERROR   <!AS was not recovered>
    INCOMPLETE  /ERROR   <the import is incomplete, after !UL error!%S>
    DIFFERS     /ERROR   <a different file of that name and version is there, and was left alone>
    BADNAME     /ERROR   <its name cannot be that of a file within the folder>
    SYMLINK     /ERROR   <!AS is a symbolic link, which might lead out of the folder>
    NOHEADER    /ERROR   <its header is damaged or missing>
    BADDATA     /ERROR   <its data is damaged: !AS>
    METHOD      /ERROR   <it is !AS, which only unzip can undo>
    BADARCHIVE  /ERROR   <the directory of !AS is damaged or missing: !AS>
    BADDIR      /ERROR   <directory !AS is damaged, and files in it may be lost>
    CYCLE       /ERROR   <it is a directory that lies within itself>
    ALIAS       /INFO    <!AS is a second name for a directory, whose files are under its first>
    CONVERT     /INFO    <the file is in VMS's own format; to change it, CONVERT it first>

.END
