#include "catalogue.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fontconfig/fontconfig.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#include "font_file.h"

/*
 * Short of memory, fontconfig crashes. Short of descriptors, it finds no fonts and reports nothing.
 * So it is called only with this much to spare.
 */
enum {
    SPARE_BYTES = 4 << 20,
    SPARE_DESCRIPTORS = 6,
};

/* What has gone wrong in this thread's scan, and the folders whose fonts were skipped for it. */
static _Thread_local int scan_error;
static _Thread_local FcStrSet *skipped_folders;

static int check_memory(void)
{
    void *spare =
        mmap(NULL, SPARE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (spare == MAP_FAILED)
        return ENOMEM;
    munmap(spare, SPARE_BYTES);
    return 0;
}

static int check_descriptors(void)
{
    int spare[SPARE_DESCRIPTORS];
    size_t count = 0;
    while (count < SPARE_DESCRIPTORS && (spare[count] = open("/", O_PATH | O_CLOEXEC)) >= 0)
        count++;
    int error = count < SPARE_DESCRIPTORS && font_error_is_passing(errno) ? errno : 0;
    while (count > 0)
        close(spare[--count]);
    return error;
}

/* With a count of 0 this is a seek, for which FreeType takes 0 as success. */
static unsigned long read_stream(FT_Stream stream, unsigned long offset, unsigned char *bytes,
                                 unsigned long count)
{
    FILE *file = stream->descriptor.pointer;
    if (count == 0)
        return offset > stream->size;
    if (ftell(file) != (long)offset && fseek(file, (long)offset, SEEK_SET) != 0)
        return 0;
    return fread(bytes, 1, count, file);
}

static void close_stream(FT_Stream stream)
{
    fclose(stream->descriptor.pointer);
    free(stream);
}

/* NULL, with errno set, on failure. FreeType closes it, whether or not it holds a font. */
static FT_Stream open_stream(const char *path)
{
    struct stat status;
    FILE *file = fopen(path, "rbe");
    FT_Stream stream = file && fstat(fileno(file), &status) == 0 ? malloc(sizeof *stream) : NULL;
    if (stream)
        *stream = (FT_StreamRec){.size = (unsigned long)status.st_size,
                                 .descriptor.pointer = file,
                                 .read = read_stream,
                                 .close = close_stream};
    else if (file)
        fclose(file);
    return stream;
}

static void note_skipped(const char *path, int error)
{
    FcChar8 *folder = skipped_folders ? FcStrDirname((const FcChar8 *)path) : NULL;
    scan_error = error;
    if (folder)
        FcStrSetAdd(skipped_folders, folder);
    free(folder);
}

/*
 * This replaces FreeType's function of the same name, through which fontconfig opens each file that
 * it scans. FreeType's maps the file, so cutting the file short meanwhile would end the daemon.
 */
FT_Error FT_New_Face(FT_Library library, const char *filepathname, FT_Long face_index,
                     FT_Face *aface)
{
    int error = scan_error ? scan_error : check_memory();
    FT_Open_Args source = {.flags = FT_OPEN_STREAM};
    if (!error && !(source.stream = open_stream(filepathname)))
        error = errno;
    FT_Error result = source.stream ? FT_Open_Face(library, &source, face_index, aface)
                                    : FT_Err_Cannot_Open_Resource;
    if (result == FT_Err_Out_Of_Memory || font_error_is_passing(error))
        note_skipped(filepathname, error ? error : ENOMEM);
    return result;
}

static int64_t nanoseconds(struct timespec time)
{
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

/* Files are dated by the coarse clock, or a little later. */
static int64_t time_by(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return nanoseconds(now);
}

struct survey {
    int64_t since, until;
    uint64_t stamp;
    size_t changes; /* files dated between those times */
};

static void survey_file(struct survey *survey, int folder, const char *name)
{
    struct stat status;
    if (fstatat(folder, name, &status, 0) != 0)
        return;
    int64_t changed = nanoseconds(status.st_ctim);
    survey->stamp += (uint64_t)changed + (uint64_t)status.st_size;
    survey->changes += changed >= survey->since && changed <= survey->until;
}

static void survey_folder(struct survey *survey, const char *path)
{
    DIR *folder = opendir(path);
    survey_file(survey, AT_FDCWD, path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        if (*entry->d_name != '.')
            survey_file(survey, dirfd(folder), entry->d_name);
    }
    if (folder)
        closedir(folder);
}

/*
 * FcConfigUptoDate() is not enough: it reads only the dates of folders, and in whole seconds. So it
 * misses a font that arrives in the same second as the check, or that was still being copied.
 * fontconfig's caches go by folders too, so `drops_caches` removes those of folders with changes.
 */
static struct survey survey_all(const struct catalogue *catalogue, bool drops_caches)
{
    FcConfig *config = catalogue->config;
    FcStrList *lists[] = {FcConfigGetFontDirs(config), FcConfigGetConfigFiles(config)};
    struct survey survey = {catalogue->scan_start, time_by(CLOCK_REALTIME), .stamp = 1};
    for (size_t i = 0; i < 2; i++) {
        for (const FcChar8 *path; lists[i] && (path = FcStrListNext(lists[i]));) {
            size_t changes = survey.changes;
            survey_folder(&survey, (const char *)path);
            if (drops_caches && i == 0 && survey.changes > changes)
                FcDirCacheUnlink(path, config);
        }
        if (lists[i])
            FcStrListDone(lists[i]);
    }
    return survey;
}

/* fontconfig has cached these folders as if the skipped fonts were not there. */
static void drop_skipped_caches(FcConfig *config)
{
    FcStrList *folders = skipped_folders ? FcStrListCreate(skipped_folders) : NULL;
    for (const FcChar8 *folder; folders && (folder = FcStrListNext(folders));)
        FcDirCacheUnlink(folder, config);
    if (folders)
        FcStrListDone(folders);
}

static int scan(FcConfig *config)
{
    /* Desktops hide bitmap fonts, which are the best that a small panel has. */
    static const FcChar8 show_bitmaps[] =
        "<fontconfig><selectfont><acceptfont><pattern><patelt name='outline'><bool>false</bool>"
        "</patelt></pattern></acceptfont></selectfont></fontconfig>";
    FcConfigParseAndLoadFromMemory(config, show_bitmaps, FcFalse);
    if (!(skipped_folders = FcStrSetCreate()))
        return ENOMEM;
    scan_error = 0;
    bool is_built = FcConfigBuildFonts(config);
    drop_skipped_caches(config);
    FcStrSetDestroy(skipped_folders);
    skipped_folders = NULL;
    return scan_error ? scan_error : is_built ? check_descriptors() : FONT_NO_FONTCONFIG;
}

int catalogue_open(struct catalogue *catalogue)
{
    int error = check_memory();
    if (error || catalogue->config || (error = check_descriptors()))
        return error;
    catalogue->scan_start = time_by(CLOCK_REALTIME_COARSE);
    catalogue->config = FcInitLoadConfig();
    error = catalogue->config ? scan(catalogue->config) : FONT_NO_FONTCONFIG;
    if (error || (error = check_memory())) {
        catalogue_close(catalogue);
        return error;
    }
    struct survey survey = survey_all(catalogue, false);
    catalogue->stamp = survey.changes > 0 ? 0 : survey.stamp;
    return 0;
}

bool catalogue_is_stale(const struct catalogue *catalogue)
{
    /* Without descriptors, every folder would look empty. */
    if (check_descriptors() || survey_all(catalogue, false).stamp == catalogue->stamp)
        return false;
    survey_all(catalogue, true);
    return true;
}

void catalogue_close(struct catalogue *catalogue)
{
    if (catalogue->config)
        FcConfigDestroy(catalogue->config);
    catalogue->config = NULL;
}
