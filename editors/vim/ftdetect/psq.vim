autocmd BufRead,BufNewFile *.psq setfiletype psq
