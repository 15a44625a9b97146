/** What tic knows of termcap, beyond the names in `capabilities`. Lists are separated by white space. */

/** Vendors' termcap names, each with the usual one. Those with none are ignored. */
export const TERMCAP_ALIASES = `sb=sr BO=mr CI=vi CV=ve DS=mh FE=LF FL=LO XS=mk EE=mh GE=ae GS=as CF=vi CO=ve EN=@7 HM=kh
  LD=kL PD=kN PN=po PS=pf PU=kP RT=@8 kq=%1 HS=mh KA=k; KB=F1 KC=F2 KD=F3 KE=F4 KF=F5 BC=Sb FC=Sf
  G5= G6= G7= G8= Gr= Gu= Gd= Gh= Gv= Gc= GG=`;

/** The strings in which "%" starts a parameter code. */
export const WITH_PARAMETERS = `csr hpa cup mrcup ech dch dl cud ich indn il cub cuf rin cuu pfkey pfloc pfx rep vpa sgr wind
  tsl mc5p pln kHLP kHOM kIC kLFT sclk cwin wingo dial qdial u0 u1 u2 u3 u4 u5 u6 u7 u8 u9 initc initp scp setf
  setb cpi lpi chr cvr defc mvpa scs smgbp smglp smgrp smgtp scsd rcsd csnm getm setaf setab pfxl smglr smgtb
  birep colornm setcolor slines dispc sgr1 slength`;

/** XENIX's line-drawing characters, each with its letter in acsc. */
export const XENIX_BOXES = "OTG4=j OTG1=k OTG2=l OTG3=m OTGC=n OTGH=q OTGR=t OTGL=u OTGU=v OTGD=w OTGV=x";

/** What `ko` may list: the termcap name of a string, and the key that sends the same. */
export const OTHER_KEYS = `al=kil1 bt=kcbt cd=ked ce=kel cl=kclr ct=tbc dc=kdch1 dl=kdl1 do=kcud1 ei=krmir ho=khome ic=kich1
  im=kIC le=kcub1 nd=kcuf1 nl=kent st=khts up=kcuu1`;
